"""The browsers' whole internet: a proxy that answers for every host and forwards nothing."""

import datetime
import mimetypes
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec


class Site(ThreadingHTTPServer):
    def __init__(self, folder, cleanup):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.port = self.server_address[1]
        self.files = {}
        self.requests = []
        self.tls = _self_signed(folder / "site.pem")
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        cleanup.callback(self.server_close)
        cleanup.callback(self.shutdown)

    def serve(self, content, host="forum.test", suffix=".html"):
        """Publish a page, or a script, and return its address."""
        if suffix == ".html":
            content = f'<!doctype html><meta charset="utf-8">{content}'
        path = f"/{len(self.files)}{suffix}"
        self.files[path] = content.encode()
        return f"https://{host}{path}"

    def handle_error(self, request, client_address):
        """Browsers drop connections all the time."""


class _Handler(BaseHTTPRequestHandler):
    # Connections stay open, since each new one costs a handshake.
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_CONNECT(self):
        self.close_connection = True
        self.send_response(200)
        self.end_headers()
        with self.server.tls.wrap_socket(self.connection, server_side=True) as tunnel:
            _Handler(tunnel, self.client_address, self.server)

    def do_GET(self):
        self.server.requests.append(f"{self.headers['Host']}{self.path}")
        path = urlsplit(self.path).path
        body = self.server.files.get(path, b"")
        self.send_response(200 if body else 404)
        self.send_header("Content-Type", mimetypes.guess_type(path)[0] or "text/plain")
        self.send_header("Content-Length", str(len(body)))
        if path.endswith((".js", ".css")):
            self.send_header("Cache-Control", "max-age=86400")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def _self_signed(path):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=tests")
    now, day = datetime.datetime.now(datetime.UTC), datetime.timedelta(days=1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    pem = serialization.Encoding.PEM
    path.write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        + builder.sign(key, hashes.SHA256()).public_bytes(pem)
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    return context
