"""A catalogue of fictional pumps, so that a new installation has something to select from."""

from catalog.demo.generator import demo_families, generate_families
from catalog.demo.loading import load_demo, remove_demo

__all__ = ["demo_families", "generate_families", "load_demo", "remove_demo"]
