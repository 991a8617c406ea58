"""The Shimer daemon and command line. Only `shimerd.client` is public API."""

__version__ = "1.0.0"
