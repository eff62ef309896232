"""Prints the median milliseconds of a VTK frame, under a camera that moves as Veduta's does."""

import argparse
import math
import os
import statistics
import time

os.environ.setdefault("VTK_DEFAULT_OPENGL_WINDOW", "vtkOSOpenGLRenderWindow")

import vtk


def point(text: str) -> list[float]:
    return [float(part) for part in text.split(",")]


def add_actor(renderer: vtk.vtkRenderer, source: vtk.vtkAlgorithm) -> vtk.vtkProperty:
    mapper, actor = vtk.vtkPolyDataMapper(), vtk.vtkActor()
    mapper.SetInputConnection(source.GetOutputPort())
    actor.SetMapper(mapper)
    renderer.AddActor(actor)
    return actor.GetProperty()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh")
    parser.add_argument("work", choices=["peel", "silhouette"])
    parser.add_argument("--eye", type=point, required=True)
    parser.add_argument("--target", type=point, required=True)
    parser.add_argument("--fov", type=float, required=True)
    parser.add_argument("--size", required=True)
    parser.add_argument("--frames", type=int, required=True)
    args = parser.parse_args()

    renderer, window, mesh = vtk.vtkRenderer(), vtk.vtkRenderWindow(), vtk.vtkSTLReader()
    mesh.SetFileName(args.mesh)
    window.SetOffScreenRendering(True)
    window.SetMultiSamples(0)
    window.SetAlphaBitPlanes(True)
    window.SetSize(*map(int, args.size.split("x")))
    window.AddRenderer(renderer)
    camera = renderer.GetActiveCamera()
    camera.SetPosition(args.eye)
    camera.SetFocalPoint(args.target)
    camera.SetViewAngle(args.fov)

    surface = add_actor(renderer, mesh)
    if args.work == "peel":
        surface.SetOpacity(0.3)
        renderer.SetUseDepthPeeling(True)
        renderer.SetMaximumNumberOfPeels(8)
        renderer.SetOcclusionRatio(0.0)
    else:
        silhouette = vtk.vtkPolyDataSilhouette()
        silhouette.SetInputConnection(mesh.GetOutputPort())
        silhouette.SetCamera(camera)
        add_actor(renderer, silhouette).SetColor(0, 0, 0)

    times = []
    for frame in range(1 + args.frames):
        camera.Azimuth(0.3 * math.cos(0.37 * frame))
        renderer.ResetCameraClippingRange()
        start = time.perf_counter()
        window.Render()
        window.WaitForCompletion()
        times.append(1e3 * (time.perf_counter() - start))
    if args.work == "peel" and not renderer.GetLastRenderingUsedDepthPeeling():
        raise SystemExit("VTK did not peel")
    print(statistics.median(times[1:]))


if __name__ == "__main__":
    main()
