"""The physics of pumps and pipes: plain functions in SI units (speeds in rpm), with no Django."""
