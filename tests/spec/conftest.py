from tests.codec.conftest import portable

__all__ = ["portable"]
