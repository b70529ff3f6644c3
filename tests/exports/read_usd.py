"""Validates a USD stage with usd-core, and prints what it holds as JSON."""

import json
import sys

from pxr import Usd, UsdGeom, UsdUtils, UsdValidation

stage = Usd.Stage.Open(sys.argv[1])
validators = UsdValidation.ValidationRegistry().GetOrLoadAllValidators()
# usd-core has no shader definitions to hold a material against.
validators = [check for check in validators if "ShaderSdrCompliance" not in check.GetMetadata().name]
bounds = UsdGeom.BBoxCache(Usd.TimeCode.Default(), ["default"])
found = {
    "faults": [fault.GetMessage() for fault in UsdValidation.ValidationContext(validators).Validate(stage)],
    "unresolved": UsdUtils.ComputeAllDependencies(sys.argv[1])[2],
    "up": UsdGeom.GetStageUpAxis(stage),
    "metres": UsdGeom.GetStageMetersPerUnit(stage),
    "plants": [],
    "heroes": [],
    "ground": [],
}
for prim in stage.Traverse():
    name = prim.GetAttribute("ecotone:name").Get() if prim.HasAttribute("ecotone:name") else None
    if instancer := UsdGeom.PointInstancer(prim):
        targets = instancer.GetPrototypesRel().GetTargets()
        tops = [bounds.ComputeUntransformedBound(stage.GetPrimAtPath(path)).GetRange().GetMax()[2] for path in targets]
        matrices = instancer.ComputeInstanceTransformsAtTime(Usd.TimeCode.Default(), Usd.TimeCode.Default())
        for plant, kind, matrix in zip(instancer.GetIdsAttr().Get(), instancer.GetProtoIndicesAttr().Get(), matrices):
            foot, top = [list(matrix.Transform((0, 0, z))) for z in (0, tops[kind])]
            found["plants"].append({"id": str(plant), "name": name, "foot": foot, "top": top})
    elif name is not None:
        found["heroes"].append(list(UsdGeom.Xformable(prim).GetLocalTransformation().ExtractTranslation()))
    elif prim.GetName() == "terrain":
        found["ground"] = [list(point) for point in UsdGeom.Mesh(prim).GetPointsAttr().Get()]
json.dump(found, sys.stdout)
