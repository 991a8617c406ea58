from tests.codec.conftest import brief_inside, portable

__all__ = ["brief_inside", "portable"]
