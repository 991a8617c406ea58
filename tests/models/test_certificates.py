"""Downloads over TLS, from storage on loopback that the hub redirects to."""

import pytest

from shimerd.errors import DownloadError
from tests.support.certificates import self_signed
from tests.support.hub import Hub


def test_a_file_comes_only_from_storage_with_a_trusted_certificate(
    store, hub, served, tmp_path, monkeypatch
):
    storage = Hub()
    context = self_signed(certificate := tmp_path / "storage.pem")
    storage.socket = context.wrap_socket(storage.socket, server_side=True)
    storage.files = hub.files
    hub.storage = f"https://127.0.0.1:{storage.server_port}"
    with storage:
        with pytest.raises(DownloadError, match=r"(?i)certificate"):
            store.pull("hf:someone/models/tiny.gguf")
        assert not storage.requests

        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert store.pull("hf:someone/models/tiny.gguf").path.read_bytes() == served
