"""Water hammer after a power failure: pumps run down behind a check valve, on pipes in series.

Each module imports only those before it:

- `suter`: a pump's head and torque at any flow and speed
- `estimates`: inertia and wave speed where they are not known, and Joukowsky's head
- `main`: the pumping main that is to be checked
- `grid`: its reaches, the time step and the duration
- `station`: the upstream boundary, with the pumps, check valve and air vessel
- `limits`: an envelope of heads against the pipes' class, the atmosphere and the vapour pressure
- `transient`: the method of characteristics
- `protection`: the smallest air vessel and flywheel that pass

Heads are piezometric and gauge. They share one datum with levels, so pressure is head less level.
"""
