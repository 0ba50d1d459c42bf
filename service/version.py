"""The product's version; the package's metadata is built from it."""

VERSION = "1.1.0"
