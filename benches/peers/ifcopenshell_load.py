"""Reads an IFC file with IfcOpenShell, and makes the triangles of its elements on every core."""

import os
import sys

import ifcopenshell
import ifcopenshell.geom


def main() -> None:
    model = ifcopenshell.open(sys.argv[1])
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shapes = ifcopenshell.geom.iterator(settings, model, os.cpu_count() or 1, exclude=["IfcSpace", "IfcOpeningElement"])
    triangles = 0
    has_more = shapes.initialize()
    while has_more:
        triangles += len(shapes.get().geometry.faces) // 3
        has_more = shapes.next()
    print(triangles)


if __name__ == "__main__":
    main()
