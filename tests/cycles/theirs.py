"""Path-traces an exported wood with Cycles."""

from pathlib import Path

import bpy
import numpy as np
import OpenEXR
from mathutils import Matrix, Vector

from views import FIELD_OF_VIEW_RAD, Floats, Picture, Sun, View

SIZE_PX = (160, 90)
SAMPLES = 24
# A ray through a crown passes the clear parts of many cards.
TRANSPARENT_BOUNCES = 256
BOUNCES = 8
SUN_DIAMETER_RAD = 0.0093
# What passes through a leaf over what it reflects: a broad leaf's `translucency_share` times `lighting.wgsl`'s tint.
TRANSMISSION = (0.8 * 1.1, 0.8 * 1.15, 0.8 * 0.45)


def load(stage: Path, sun: Sun, sky: Floats) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.wm.usd_import(filepath=str(stage))
    for material in bpy.data.materials:
        if material.name.startswith("leaves"):
            let_light_through(material)
    add_daylight(sun, sky)

    scene = bpy.context.scene
    scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    scene.collection.objects.link(scene.camera)
    scene.camera.data.sensor_fit = "VERTICAL"
    scene.camera.data.angle_y = FIELD_OF_VIEW_RAD
    render, cycles = scene.render, scene.cycles
    render.engine = "CYCLES"
    render.resolution_x, render.resolution_y = SIZE_PX
    render.film_transparent = render.use_persistent_data = True
    render.image_settings.file_format = "OPEN_EXR"
    cycles.samples = SAMPLES
    cycles.transparent_max_bounces = TRANSPARENT_BOUNCES
    cycles.max_bounces = cycles.diffuse_bounces = cycles.transmission_bounces = BOUNCES
    # Each of these would change the mean.
    cycles.use_denoising = cycles.use_adaptive_sampling = False
    cycles.sample_clamp_indirect = 0


def let_light_through(material: bpy.types.Material) -> None:
    """USD's preview surface has no translucency, so it is added here."""
    nodes, link = material.node_tree.nodes, material.node_tree.links.new
    surface = next(node for node in nodes if node.type == "BSDF_PRINCIPLED")
    output = next(node for node in nodes if node.type == "OUTPUT_MATERIAL")
    tinted, cut_out = (nodes.new("ShaderNodeVectorMath") for _ in range(2))
    tinted.operation = cut_out.operation = "MULTIPLY"
    link(surface.inputs["Base Color"].links[0].from_socket, tinted.inputs[0])
    tinted.inputs[1].default_value = TRANSMISSION
    link(tinted.outputs[0], cut_out.inputs[0])
    link(surface.inputs["Alpha"].links[0].from_socket, cut_out.inputs[1])
    translucent, both = nodes.new("ShaderNodeBsdfTranslucent"), nodes.new("ShaderNodeAddShader")
    link(cut_out.outputs[0], translucent.inputs["Color"])
    link(surface.outputs[0], both.inputs[0])
    link(translucent.outputs[0], both.inputs[1])
    link(both.outputs[0], output.inputs["Surface"])


def add_daylight(sun: Sun, sky: Floats) -> None:
    scene = bpy.context.scene
    lamp = bpy.data.objects.new("sun", bpy.data.lights.new("sun", "SUN"))
    lamp.data.energy = max(sun.irradiance)
    lamp.data.color = [channel / max(sun.irradiance) for channel in sun.irradiance]
    lamp.data.angle = SUN_DIAMETER_RAD
    lamp.rotation_euler = Vector(sun.toward).to_track_quat("Z", "Y").to_euler()
    scene.collection.objects.link(lamp)

    scene.world = bpy.data.worlds.new("sky")
    tree = scene.world.node_tree
    texture = tree.nodes.new("ShaderNodeTexEnvironment")
    texture.image = image_of(sky, is_linear=True)
    tree.links.new(texture.outputs["Color"], tree.nodes["Background"].inputs["Color"])


def picture(view: View, reach_m: float, folder: Path) -> Picture:
    """The far plane cuts only the camera's own rays, so what lies beyond still casts shade and light."""
    scene = bpy.context.scene
    right, up, ahead = view.axes()
    scene.camera.matrix_world = Matrix.Translation(view.eye_m) @ Matrix(np.transpose([right, up, -ahead])).to_4x4()
    scene.camera.data.clip_end = reach_m
    scene.render.filepath = str(folder / f"{view.name}-cycles.exr")
    bpy.ops.render.render(write_still=True)
    channels = OpenEXR.File(scene.render.filepath, separate_channels=True).channels()
    pixels = np.stack([channels[name].pixels for name in "RGBA"], axis=-1).astype(np.float32)
    return Picture(pixels[..., :3], pixels[..., 3])


def image_of(rows: Floats, is_linear: bool) -> bpy.types.Image:
    """From the bottom row up."""
    height, width, _ = rows.shape
    image = bpy.data.images.new("image", width, height, float_buffer=is_linear)
    image.pixels.foreach_set(np.dstack([rows, np.ones((height, width))]).astype(np.float32).ravel())
    return image


def save_png(display: Floats, path: Path) -> None:
    image_of(display[::-1], is_linear=False).save(filepath=str(path))
