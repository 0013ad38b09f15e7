"""The on/off test: savings read from meters alone, by comparing pilot days with off days."""

from .savings import MeteredSavings, OnOff, on_off_test

__all__ = ["MeteredSavings", "OnOff", "on_off_test"]
