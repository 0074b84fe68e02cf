"""The OpenAPI description as a page. Drawn here, so that it needs no script and reads well by keyboard."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator

Schema = dict[str, Any]


@require_safe
def api_reference(request: HttpRequest) -> HttpResponse:
    return render(request, "api.html", {"operations": _operations()})


@cache
def _operations() -> list[Schema]:
    with translation.override("en"):
        schema = SchemaGenerator().get_schema(public=True)

    def fields(body: Schema) -> list[Schema]:
        shape: Schema = next((content["schema"] for content in body.get("content", {}).values()), {})
        shape = schema["components"]["schemas"][_name(shape)] if "$ref" in shape else shape
        if "results" in shape.get("properties", ()):
            return fields({"content": {"": {"schema": shape["properties"]["results"]["items"]}}})
        return [
            _field(name, field, name in shape.get("required", ()))
            for name, field in shape.get("properties", {}).items()
        ]

    return [
        {
            "method": method.upper(),
            "path": path,
            "description": operation.get("description", ""),
            "takes": [
                *(
                    _field(p["name"], p | p["schema"], p.get("required"))
                    for p in operation.get("parameters", ())
                    if p["in"] == "query"
                ),
                *fields(operation.get("requestBody", {})),
            ],
            "answers": fields(next(iter(operation["responses"].values()))),
        }
        for path, methods in schema["paths"].items()
        for method, operation in methods.items()
    ]


def _name(shape: Schema) -> str:
    return str(shape["$ref"]).rpartition("/")[2]


def _field(name: str, shape: Schema, required: bool) -> Schema:
    choices = [str(choice) for choice in shape.get("enum", ()) if choice not in ("", None)]
    kind = " | ".join(choices) or {"binary": "file"}.get(shape.get("format", "")) or shape.get("type", "object")
    return {
        "name": name,
        "kind": kind,
        "required": required,
        "description": shape.get("description", "").partition("* `")[0],
    }
