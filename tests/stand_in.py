"""A chat-completions server on loopback. It plays a script of behaviours, and then answers well."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

KEY = "sk-never-to-be-shown-4711"


class Request:
    def __init__(self, handler):
        self.handler, self.path, self.headers = handler, handler.path, handler.headers
        self.body = json.loads(handler.rfile.read(int(handler.headers["Content-Length"])))
        self.prompt = self.body["messages"][-1]["content"]
        self.questions = json.loads(self.prompt.rpartition("\n")[2])
        self.terms = [question["term"] for question in self.questions]
        self.format = self.body.get("response_format", {}).get("type")

    def send(self, status, body, **headers):
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.handler.send_response(status)
        for name, value in ({"Content_Length": len(data)} | headers).items():
            self.handler.send_header(name.replace("_", "-"), str(value))
        self.handler.end_headers()
        self.handler.wfile.write(data)

    def say(self, content, finish="stop", usage=True):
        choice = {"message": {"role": "assistant", "content": content}, "finish_reason": finish}
        self.send(200, {"choices": [choice], "usage": {"total_tokens": 100} if usage else None})

    def refuse(self, status, why="", **headers):
        """As real servers do, it quotes the key."""
        self.send(status, {"error": {"message": f"{why} (for {self.headers['Authorization']})"}}, **headers)

    def translations(self, term):
        return self.handler.server.known.get(term, [f"{term} translated"])

    def in_schema(self, terms=None):
        answers = [{"term": term, "translations": self.translations(term)} for term in terms or self.terms]
        return json.dumps({"answers": answers}, ensure_ascii=False)

    def hang(self):
        self.handler.server.closing.wait()


def well(request):
    request.say(request.in_schema())


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = Request(self)
        self.server.requests.append(request)
        with suppress(ConnectionError):  # the client has had enough
            (self.server.script.pop(0) if self.server.script else self.server.usually)(request)

    def log_message(self, *arguments):
        pass


class StandIn(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.script, self.usually = [], well
        self.known = {}  # translations by term
        self.requests = []
        self.closing = threading.Event()
        self.host = f"http://127.0.0.1:{self.server_port}"
        self.environment = {"BILEX_MODEL_URL": f"{self.host}/v1", "BILEX_MODEL_NAME": "tiny", "BILEX_MODEL_KEY": KEY}

    @property
    def terms(self):
        """All that it was asked about, in order."""
        return [term for request in self.requests for term in request.terms]


@contextmanager
def stand_in():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
