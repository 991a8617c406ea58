"""Every error the daemon adds to the library's. Messages name the cause and the remedy."""

from shimer import ShimerError
