# Run by Godot 3. Draws what job.json asks for, and saves each picture as floats.
extends SceneTree


func read(name):
	var file = File.new()
	file.open("res://" + name, File.READ)
	return file.get_buffer(file.get_len())


func text(name):
	return read(name).get_string_from_utf8()


func texture_of(image, flags):
	var texture = ImageTexture.new()
	texture.create_from_image(image, flags)
	return texture


func material_of(shader, parameters):
	var material = ShaderMaterial.new()
	material.shader = Shader.new()
	material.shader.code = text(shader)
	for name in parameters:
		material.set_shader_param(name, parameters[name])
	return material


func new_viewport(width, height):
	var viewport = Viewport.new()
	viewport.size = Vector2(width, height)
	viewport.own_world = true
	viewport.keep_3d_linear = true
	viewport.render_target_v_flip = true
	viewport.render_target_update_mode = Viewport.UPDATE_ALWAYS
	root.add_child(viewport)
	return viewport


func float_texture(name, width, height, has_mips):
	var image = Image.new()
	image.create_from_data(width, height, has_mips, Image.FORMAT_RGBAF, read(name))
	return texture_of(image, Texture.FLAG_FILTER | Texture.FLAG_MIPMAPS if has_mips else 0)


func add_probe(job):
	var viewport = new_viewport(128, 128)
	var cover = ColorRect.new()
	cover.rect_size = viewport.size
	cover.material = material_of(job.shader, {
		"tex": float_texture("texels.f32", job.side, job.side, true),
		"queries": float_texture("queries.f32", 192, 64, false),
		"expected": float_texture("expected.f32", 64, 64, false)})
	viewport.add_child(cover)
	return viewport


# With no shader, the picture is an equirect for Godot's own PanoramaSky.
func add_sky(job):
	var viewport = new_viewport(96, 64)
	var camera = Camera.new()
	camera.fov = 100
	camera.translation = Vector3(3, 4, 5)
	camera.rotation_degrees = Vector3(-35, job.yaw, 0)
	camera.environment = Environment.new()
	viewport.add_child(camera)
	var image = Image.new()
	image.load("res://" + job.picture)
	image.convert(Image.FORMAT_RGBAF)
	if not job.has("shader"):
		camera.environment.background_mode = Environment.BG_SKY
		camera.environment.background_sky = PanoramaSky.new()
		camera.environment.background_sky.radiance_size = Sky.RADIANCE_SIZE_32
		camera.environment.background_sky.panorama = texture_of(image, Texture.FLAG_FILTER)
		return viewport
	var box = MeshInstance.new()
	box.mesh = CubeMesh.new()
	box.extra_cull_margin = 16384
	var square = texture_of(image, Texture.FLAG_FILTER | Texture.FLAG_MIPMAPS)
	box.material_override = material_of(job.shader, {"square": square})
	if job.has("turn"):
		var m = job.turn
		box.material_override.set_shader_param("turn", Basis(
			Vector3(m[0], m[1], m[2]), Vector3(m[3], m[4], m[5]), Vector3(m[6], m[7], m[8])))
	viewport.add_child(box)
	return viewport


func _initialize():
	var jobs = parse_json(text("job.json"))
	for name in jobs:
		var viewport = add_sky(jobs[name]) if jobs[name].has("picture") else add_probe(jobs[name])
		for _frame in 3:
			yield(VisualServer, "frame_post_draw")
		var image = viewport.get_texture().get_data()
		image.convert(Image.FORMAT_RGBAF)
		var file = File.new()
		file.open("res://" + name + ".f32", File.WRITE)
		file.store_buffer(image.get_data())
		file.close()
		viewport.queue_free()
	# Godot 3.2 can hang as it quits.
	OS.kill(OS.get_process_id())
