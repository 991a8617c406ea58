"""The browsers' whole internet: a proxy that answers for every host and forwards nothing."""

import mimetypes
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from tests.support.certificates import self_signed


class Site(ThreadingHTTPServer):
    def __init__(self, folder, cleanup):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.port = self.server_address[1]
        self.files = {}
        self.requests = []
        self.tls = self_signed(folder / "site.pem")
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
