"""The JSON Schema of specs, made from their classes."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from cadgen.kinds import KINDS, kind_named

_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}


class _ForToml(GenerateJsonSchema):
    """TOML has no null: an optional key is simply left out."""

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> dict[str, Any]:
        described = super().default_schema(schema)
        return {key: value for key, value in described.items() if not (key == "default" and value is None)}

    def generate_inner(self, schema: Any) -> dict[str, Any]:
        """On a field with a validator of its own, pydantic leaves the bounds under its own names for them."""
        return {_BOUNDS.get(key, key): value for key, value in super().generate_inner(schema).items()}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema(kind: str | None = None) -> dict[str, Any]:
    """For one kind or for all. It gives the standard spelling of each name; cadgen itself takes others too."""
    kinds = [kind_named(kind)] if kind else list(KINDS.values())
    references, definitions = models_json_schema(
        [(entry.spec_class, "validation") for entry in kinds], schema_generator=_ForToml
    )
    return {
        "$schema": _ForToml.schema_dialect,
        "title": "cadgen spec",
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": {"enum": [entry.name for entry in kinds], "description": "What the spec designs."}},
        "allOf": [
            {
                "if": {"properties": {"kind": {"const": entry.name}}, "required": ["kind"]},
                "then": references[entry.spec_class, "validation"],
            }
            for entry in kinds
        ],
        **definitions,
    }
