"""The Shimer daemon and command line. Only `shimerd.client` is public API."""
