@tool
extends Node3D
## Shows an Ecotone point list in Godot 4, as one MultiMesh for each mesh and cell.
##
## Attach it to a Node3D, and choose the list. In the Import dock, set the list to "Keep File", or Godot takes it for
## a translation.

@export_file("*.csv") var list: String = "":
	set(value):
		list = value
		if is_inside_tree():
			_build()
## Smaller cells let more of the forest be culled, and take more draws.
@export var cell_m: float = 128.0


func _ready() -> void:
	_build()


func _build() -> void:
	for child: Node in get_children():
		if child.has_meta("ecotone"):
			child.queue_free()
	var file: FileAccess = FileAccess.open(list, FileAccess.READ)
	if file == null:
		return
	file.get_csv_line()
	# By mesh and cell: twelve floats for each instance.
	var groups: Dictionary = {}
	while not file.eof_reached():
		var cells: PackedStringArray = file.get_csv_line()
		if cells.size() < 15:
			continue
		var key: Array = [cells[14], floori(float(cells[4]) / cell_m), floori(float(cells[12]) / cell_m)]
		if not groups.has(key):
			groups[key] = []
		for index: int in range(1, 13):
			groups[key].append(float(cells[index]))
	var meshes: Dictionary = {}
	for key: Array in groups:
		if not meshes.has(key[0]):
			meshes[key[0]] = _load_mesh(key[0])
		var multimesh: MultiMesh = MultiMesh.new()
		multimesh.transform_format = MultiMesh.TRANSFORM_3D
		multimesh.mesh = meshes[key[0]]
		multimesh.instance_count = groups[key].size() / 12
		multimesh.buffer = PackedFloat32Array(groups[key])
		var node: MultiMeshInstance3D = MultiMeshInstance3D.new()
		node.multimesh = multimesh
		node.set_meta("ecotone", true)
		add_child(node)


## A mesh, or the first one in a scene.
func _load_mesh(path: String) -> Mesh:
	var resource: Resource = load(path if path.is_absolute_path() else list.get_base_dir().path_join(path))
	if not resource is PackedScene:
		return resource as Mesh
	var scene: Node = (resource as PackedScene).instantiate()
	var found: Array[Node] = scene.find_children("*", "MeshInstance3D", true, false)
	var mesh: Mesh = null if found.is_empty() else (found[0] as MeshInstance3D).mesh
	scene.free()
	return mesh
