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
    shapes = schema["components"]["schemas"]
    operations = []
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            first_response = next(iter(operation["responses"].values()))
            operations.append(
                {
                    "method": method.upper(),
                    "path": path,
                    "description": operation.get("description", ""),
                    "takes": _query_fields(operation) + _body_fields(operation.get("requestBody", {}), shapes),
                    "answers": _body_fields(first_response, shapes),
                }
            )
    return operations


def _query_fields(operation: Schema) -> list[Schema]:
    return [
        _field(parameter["name"], parameter | parameter["schema"], parameter.get("required"))
        for parameter in operation.get("parameters", ())
        if parameter["in"] == "query"
    ]


def _body_fields(body: Schema, shapes: Schema) -> list[Schema]:
    contents = list(body.get("content", {}).values())
    return _shape_fields(contents[0]["schema"], shapes) if contents else []


def _shape_fields(shape: Schema, shapes: Schema) -> list[Schema]:
    """The fields of an object; for a page of results, those of one result."""
    if "$ref" in shape:
        shape = shapes[_name(shape)]
    properties = shape.get("properties", {})
    if "results" in properties:
        return _shape_fields(properties["results"]["items"], shapes)
    required = shape.get("required", ())
    return [_field(name, field, name in required) for name, field in properties.items()]


def _name(shape: Schema) -> str:
    return str(shape["$ref"]).rpartition("/")[2]


def _field(name: str, shape: Schema, required: bool) -> Schema:
    choices = [str(choice) for choice in shape.get("enum", ()) if choice not in ("", None)]
    if choices:
        kind = " | ".join(choices)
    elif shape.get("format") == "binary":
        kind = "file"
    else:
        kind = shape.get("type", "object")
    return {
        "name": name,
        "kind": kind,
        "required": required,
        "description": shape.get("description", "").partition("* `")[0],
    }
