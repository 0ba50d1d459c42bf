"""The physics of pumps and pipes: plain functions, with no Django.

Units are SI, but for speeds in rpm and temperatures in °C: flow Q in m³/s, head H in m of the
liquid, diameter D in m, power P in W, pressure p in Pa. Efficiency η and other shares are
fractions. NaN is unknown. Arrays are taken element by element unless axes are named, as in (source,
pump); "…" there stands for any leading axes, such as several flows for each pump.
"""
