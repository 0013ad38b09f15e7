from .notices import naming, warn

__all__ = ["naming", "warn"]
