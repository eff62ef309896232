//! What any Vulkan program needs before it draws: a device, images, buffers and a pipeline.

use std::ffi::c_void;
use std::process::{Command, Stdio};
use std::sync::Mutex;

use ash::{Device, ext, vk};

use super::{COLOR, DEPTH, Result, SIDE};

pub const EXTENT: vk::Extent2D = vk::Extent2D { width: SIDE, height: SIDE };

pub struct Image {
    pub raw: vk::Image,
    pub view: vk::ImageView,
    pub range: vk::ImageSubresourceRange,
}

pub struct Buffer {
    pub raw: vk::Buffer,
    pub mapped: *mut u8,
}

pub struct Pipeline {
    pub raw: vk::Pipeline,
    pub layout: vk::PipelineLayout,
    set_layout: vk::DescriptorSetLayout,
}

type Destructor = Box<dyn FnOnce(&Device)>;

pub struct Vulkan {
    pub device: Device,
    pub queue: vk::Queue,
    pub commands: vk::CommandBuffer,
    pub properties: vk::PhysicalDeviceProperties,
    pub timestamp_mask: u64,
    memory: vk::PhysicalDeviceMemoryProperties,
    destructors: Vec<Destructor>,
    messenger: vk::DebugUtilsMessengerEXT,
    messages: &'static Mutex<String>,
    instance: ash::Instance,
    entry: ash::Entry,
}

/// Creates an object, and notes how to destroy it.
macro_rules! create {
    ($vulkan:ident, $create:ident, $destroy:ident, $info:expr) => {{
        let object = $vulkan.device.$create(&$info, None)?;
        $vulkan.destructors.push(Box::new(move |device| device.$destroy(object, None)));
        object
    }};
}

// Every line here calls Vulkan, so the functions are unsafe as a whole.
#[allow(unsafe_op_in_unsafe_fn)]
impl Vulkan {
    pub unsafe fn new(validate: bool) -> Result<Self> {
        let entry = ash::Entry::load()?;
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
        let (layer, on) = (c"VK_LAYER_KHRONOS_validation", vk::TRUE.to_ne_bytes());
        let extensions = [ext::debug_utils::NAME.as_ptr(), ext::layer_settings::NAME.as_ptr()];
        let check = vk::LayerSettingEXT::default().layer_name(layer).setting_name(c"validate_sync");
        let checks = [vk::LayerSettingEXT { value_count: 1, ..check.values(&on) }];
        let mut checks = vk::LayerSettingsCreateInfoEXT::default().settings(&checks);
        let (layers, mut info) = ([layer.as_ptr()], vk::InstanceCreateInfo::default());
        if validate {
            info = info.enabled_layer_names(&layers).push_next(&mut checks);
        }
        let info = info.application_info(&application);
        // An older loader refuses the second extension. The layer reads its settings all the same.
        let create = |count| entry.create_instance(&info.enabled_extension_names(&extensions[..count]), None);
        let instance = create(2).or_else(|_| create(1))?;

        let messages: &Mutex<String> = Box::leak(Box::default());
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(vk::DebugUtilsMessageSeverityFlagsEXT::ERROR)
            .message_type(vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION)
            .pfn_user_callback(Some(keep_message))
            .user_data(std::ptr::from_ref(messages).cast_mut().cast());
        let messenger =
            ext::debug_utils::Instance::new(&entry, &instance).create_debug_utils_messenger(&info, None)?;

        // The first device with Vulkan 1.3, and a queue that can draw and take timestamps.
        let suitable = instance.enumerate_physical_devices()?.into_iter().find_map(|physical| {
            let properties = instance.get_physical_device_properties(physical);
            let mut families =
                instance.get_physical_device_queue_family_properties(physical).into_iter().zip(0..);
            let (family, index) =
                families.find(|(family, _)| family.queue_flags.contains(vk::QueueFlags::GRAPHICS))?;
            let (version, bits) = (properties.api_version, family.timestamp_valid_bits);
            (version >= vk::API_VERSION_1_3 && bits > 0).then_some((physical, properties, index, bits))
        });
        let (physical, properties, family, timestamp_bits) = suitable.ok_or("no device has Vulkan 1.3")?;
        let queues =
            [vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])];
        let mut features =
            vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true).synchronization2(true);
        let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).push_next(&mut features);
        let device = instance.create_device(physical, &info, None)?;

        let pool = device
            .create_command_pool(&vk::CommandPoolCreateInfo::default().queue_family_index(family), None)?;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
        Ok(Self {
            queue: device.get_device_queue(family, 0),
            commands: device.allocate_command_buffers(&info)?[0],
            timestamp_mask: u64::MAX >> (64 - timestamp_bits),
            memory: instance.get_physical_device_memory_properties(physical),
            destructors: vec![Box::new(move |device| device.destroy_command_pool(pool, None))],
            device,
            properties,
            messenger,
            messages,
            instance,
            entry,
        })
    }

    /// Destroys everything, and fails if the validation layer has found a fault.
    pub unsafe fn destroy(self) -> Result<()> {
        self.device.device_wait_idle()?;
        self.destructors.into_iter().rev().for_each(|destroy| destroy(&self.device));
        self.device.destroy_device(None);
        ext::debug_utils::Instance::new(&self.entry, &self.instance)
            .destroy_debug_utils_messenger(self.messenger, None);
        self.instance.destroy_instance(None);
        let messages = self.messages.lock()?.clone();
        if messages.is_empty() { Ok(()) } else { Err(messages.into()) }
    }

    unsafe fn allocate(
        &mut self,
        needs: vk::MemoryRequirements,
        wanted: vk::MemoryPropertyFlags,
    ) -> Result<vk::DeviceMemory> {
        let fits = |index: &u32| {
            needs.memory_type_bits >> index & 1 == 1
                && self.memory.memory_types[*index as usize].property_flags.contains(wanted)
        };
        let index = (0..self.memory.memory_type_count).find(fits).ok_or("no suitable memory")?;
        let info = vk::MemoryAllocateInfo::default().allocation_size(needs.size).memory_type_index(index);
        Ok(create!(self, allocate_memory, free_memory, info))
    }

    /// A buffer that the host can read and write.
    pub unsafe fn buffer(&mut self, bytes: usize, usage: vk::BufferUsageFlags) -> Result<Buffer> {
        let info = vk::BufferCreateInfo::default().size(bytes as u64).usage(usage);
        let raw = create!(self, create_buffer, destroy_buffer, info);
        let visible = vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_COHERENT;
        let memory = self.allocate(self.device.get_buffer_memory_requirements(raw), visible)?;
        self.device.bind_buffer_memory(raw, memory, 0)?;
        Ok(Buffer {
            raw,
            mapped: self.device.map_memory(memory, 0, vk::WHOLE_SIZE, Default::default())?.cast(),
        })
    }

    pub unsafe fn image(&mut self, format: vk::Format) -> Result<Image> {
        let (usage, aspect) = match format {
            DEPTH => (vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT, vk::ImageAspectFlags::DEPTH),
            _ => (vk::ImageUsageFlags::COLOR_ATTACHMENT, vk::ImageAspectFlags::COLOR),
        };
        let info = vk::ImageCreateInfo { format, mip_levels: 1, array_layers: 1, ..Default::default() }
            .image_type(vk::ImageType::TYPE_2D)
            .extent(EXTENT.into())
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(usage | vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_SRC);
        let raw = create!(self, create_image, destroy_image, info);
        let needs = self.device.get_image_memory_requirements(raw);
        let memory = self.allocate(needs, vk::MemoryPropertyFlags::DEVICE_LOCAL)?;
        self.device.bind_image_memory(raw, memory, 0)?;
        let range = vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1);
        let info = vk::ImageViewCreateInfo::default().image(raw).format(format).subresource_range(range);
        let view =
            create!(self, create_image_view, destroy_image_view, info.view_type(vk::ImageViewType::TYPE_2D));
        Ok(Image { raw, view, range })
    }

    pub unsafe fn timestamps(&mut self, count: u32) -> Result<vk::QueryPool> {
        let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(count);
        Ok(create!(self, create_query_pool, destroy_query_pool, info))
    }

    /// For each image, a set that has it at binding 0.
    pub unsafe fn descriptor_sets(
        &mut self,
        pipeline: &Pipeline,
        images: &[Image; 2],
    ) -> Result<Vec<vk::DescriptorSet>> {
        let (ty, layouts) = (vk::DescriptorType::COMBINED_IMAGE_SAMPLER, [pipeline.set_layout; 2]);
        let sizes = [vk::DescriptorPoolSize { ty, descriptor_count: 2 }];
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(2).pool_sizes(&sizes);
        let pool = create!(self, create_descriptor_pool, destroy_descriptor_pool, info);
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
        let sets = self.device.allocate_descriptor_sets(&info)?;
        let sampler = create!(self, create_sampler, destroy_sampler, vk::SamplerCreateInfo::default());
        for (&set, image) in sets.iter().zip(images) {
            let image_layout = vk::ImageLayout::READ_ONLY_OPTIMAL;
            let images = [vk::DescriptorImageInfo { sampler, image_view: image.view, image_layout }];
            let write =
                vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(ty).image_info(&images);
            self.device.update_descriptor_sets(&[write], &[]);
        }
        Ok(sets)
    }

    unsafe fn stage(
        &mut self,
        stage: vk::ShaderStageFlags,
        file: &str,
    ) -> Result<vk::PipelineShaderStageCreateInfo<'static>> {
        let path = format!("{}/examples/lesson1_bare_peeling/glsl/{file}", env!("CARGO_MANIFEST_DIR"));
        let glslc = Command::new("glslc").args([&path, "-o", "-"]).stderr(Stdio::inherit()).output();
        let bytes =
            glslc.map_err(|error| format!("glslc, the GLSL compiler, did not start: {error}"))?.stdout;
        let spirv = ash::util::read_spv(&mut std::io::Cursor::new(bytes))?;
        let info = vk::ShaderModuleCreateInfo::default().code(&spirv);
        let module = create!(self, create_shader_module, destroy_shader_module, info);
        Ok(vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main"))
    }

    pub unsafe fn pipeline(&mut self) -> Result<Pipeline> {
        let (vertex, fragment) = (vk::ShaderStageFlags::VERTEX, vk::ShaderStageFlags::FRAGMENT);
        let stages = [self.stage(vertex, "peel.vert")?, self.stage(fragment, "peel.frag")?];
        let binding = vk::DescriptorSetLayoutBinding::default().descriptor_count(1).stage_flags(fragment);
        let bindings = [binding.descriptor_type(vk::DescriptorType::COMBINED_IMAGE_SAMPLER)];
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        let set_layouts = [create!(self, create_descriptor_set_layout, destroy_descriptor_set_layout, info)];
        let constants = [vk::PushConstantRange { stage_flags: fragment, offset: 0, size: 8 }];
        let info = vk::PipelineLayoutCreateInfo::default()
            .set_layouts(&set_layouts)
            .push_constant_ranges(&constants);
        let layout = create!(self, create_pipeline_layout, destroy_pipeline_layout, info);

        let buffers = [vk::VertexInputBindingDescription::default().stride(12)];
        let attributes =
            [vk::VertexInputAttributeDescription::default().format(vk::Format::R32G32B32_SFLOAT)];
        let input = vk::PipelineVertexInputStateCreateInfo::default().vertex_binding_descriptions(&buffers);
        let input = input.vertex_attribute_descriptions(&attributes);
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
            .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
        let viewports = [vk::Viewport::default().width(SIDE as f32).height(SIDE as f32).max_depth(1.0)];
        let scissors = [EXTENT.into()];
        let viewport =
            vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
        // Nothing is culled: back faces are layers too.
        let rasterization = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
        let samples = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::TYPE_1);
        // The second depth test: of the fragments that pass the first, the nearest wins.
        let depth = vk::PipelineDepthStencilStateCreateInfo::default().depth_test_enable(true);
        let depth = depth.depth_write_enable(true).depth_compare_op(vk::CompareOp::LESS);
        let colors =
            [vk::PipelineColorBlendAttachmentState::default()
                .color_write_mask(vk::ColorComponentFlags::RGBA)];
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&colors);
        let mut formats = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(&[COLOR])
            .depth_attachment_format(DEPTH);
        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&rasterization)
            .multisample_state(&samples)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .layout(layout)
            .push_next(&mut formats);
        let created = self.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None);
        let raw = created.map_err(|(_, error)| error)?[0];
        self.destructors.push(Box::new(move |device| device.destroy_pipeline(raw, None)));
        Ok(Pipeline { raw, layout, set_layout: set_layouts[0] })
    }
}

unsafe extern "system" fn keep_message(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    messages: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: `data` is valid during the call, and `messages` is never freed.
    let (text, messages) = unsafe { ((*data).message_as_c_str(), &*messages.cast::<Mutex<String>>()) };
    if let (Some(text), Ok(mut messages)) = (text, messages.lock()) {
        *messages += &format!("{}\n", text.to_string_lossy());
    }
    vk::FALSE
}
