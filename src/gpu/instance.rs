//! The Vulkan loader and instance, and the validation layer's messages.

use std::ffi::{CStr, c_void};
use std::sync::{Arc, Mutex, PoisonError};

use ash::{ext, khr, vk};

use super::During;
use crate::{Error, Result};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

/// What to install when there is no loader or no driver.
pub const INSTALL_HINT: &str = if cfg!(target_os = "macos") {
    "Install the Vulkan SDK, which brings MoltenVK."
} else if cfg!(windows) {
    "Install a current driver for your GPU."
} else {
    "Install your GPU's Vulkan driver, or Mesa's, which also has one for the CPU:\n  \
     Debian, Ubuntu: apt install libvulkan1 mesa-vulkan-drivers\n  \
     Fedora:         dnf install vulkan-loader mesa-vulkan-drivers\n  \
     Arch:           pacman -S vulkan-icd-loader vulkan-swrast"
};

type Messages = Mutex<Vec<String>>;

pub struct Instance {
    pub raw: ash::Instance,
    pub has_debug_utils: bool,
    messenger: Option<(ext::debug_utils::Instance, vk::DebugUtilsMessengerEXT)>,
    /// Boxed, because the layer holds its address.
    messages: Box<Messages>,
    /// Dropping it unloads the library, so it comes last.
    pub entry: ash::Entry,
}

/// Where the Vulkan SDK and Homebrew put the loader on macOS, which does not search there.
const MACOS_LOADERS: [&str; 2] = ["/usr/local/lib/libvulkan.1.dylib", "/opt/homebrew/lib/libvulkan.1.dylib"];

fn load_vulkan() -> Result<ash::Entry, ash::LoadingError> {
    let mut others = MACOS_LOADERS.into_iter().filter(|_| cfg!(target_os = "macos"));
    // SAFETY: loading the system's Vulkan library runs only its own initialisers.
    unsafe {
        ash::Entry::load()
            .or_else(|cause| others.find_map(|path| ash::Entry::load_from(path).ok()).ok_or(cause))
    }
}

impl Instance {
    /// `window_extensions` is empty for headless work, which then needs no display.
    pub fn new(validate: bool, window_extensions: &[&CStr]) -> Result<Arc<Self>> {
        let entry = load_vulkan().map_err(|cause| {
            Error::Device(format!("the Vulkan loader was not found ({cause}). {INSTALL_HINT}"))
        })?;
        let offers = |layer, name: &CStr| {
            // SAFETY: the call takes no handle.
            let offered = unsafe { entry.enumerate_instance_extension_properties(layer) }.unwrap_or_default();
            offered.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
        };
        let layer = Some(VALIDATION_LAYER);
        if validate && !offers(layer, ext::debug_utils::NAME) {
            return Err(Error::Device(
                "validation needs the Khronos validation layer; install the Vulkan SDK, or the package \
                 vulkan-validationlayers"
                    .into(),
            ));
        }

        if let Some(name) = window_extensions.iter().find(|name| !offers(None, name)) {
            let name = name.to_string_lossy();
            return Err(Error::Device(format!(
                "no Vulkan driver has {name}, which a window needs. {INSTALL_HINT}"
            )));
        }

        let mut extensions = window_extensions.to_vec();
        let has_debug_utils = validate || offers(None, ext::debug_utils::NAME);
        extensions.extend(has_debug_utils.then_some(ext::debug_utils::NAME));
        let mut flags = vk::InstanceCreateFlags::empty();
        // Without this, the loader hides MoltenVK.
        if offers(None, khr::portability_enumeration::NAME) {
            extensions.push(khr::portability_enumeration::NAME);
            flags |= vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR;
        }

        // Current layers take settings by name; older ones know only the feature list.
        let has_layer_settings = validate && offers(layer, ext::layer_settings::NAME);
        if validate {
            extensions.push(if has_layer_settings {
                ext::layer_settings::NAME
            } else {
                ext::validation_features::NAME
            });
        }
        let on = vk::TRUE.to_ne_bytes();
        let checks = [
            c"validate_sync",
            c"syncval_shader_accesses_heuristic",
            c"syncval_load_op_after_store_op_validation",
        ];
        let settings = checks.map(|name| {
            let setting = vk::LayerSettingEXT::default().layer_name(VALIDATION_LAYER).setting_name(name);
            vk::LayerSettingEXT { value_count: 1, ..setting.ty(vk::LayerSettingTypeEXT::BOOL32).values(&on) }
        });
        let mut settings = vk::LayerSettingsCreateInfoEXT::default().settings(&settings);
        let features = [vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION];
        let mut features = vk::ValidationFeaturesEXT::default().enabled_validation_features(&features);

        let application =
            vk::ApplicationInfo::default().application_name(c"veduta").api_version(vk::API_VERSION_1_3);
        let extensions: Vec<_> = extensions.iter().map(|name| name.as_ptr()).collect();
        let layers = [VALIDATION_LAYER.as_ptr()];
        let mut info = vk::InstanceCreateInfo::default()
            .flags(flags)
            .application_info(&application)
            .enabled_extension_names(&extensions);
        if validate {
            info = info.enabled_layer_names(&layers);
            info = if has_layer_settings {
                info.push_next(&mut settings)
            } else {
                info.push_next(&mut features)
            };
        }
        // SAFETY: everything that `info` points to outlives the call.
        let create = |info| unsafe { entry.create_instance(&info, None) };
        let created = match create(info) {
            // A loader older than the layer refuses the settings extension, which is the last in
            // the list. The layer reads the settings all the same.
            Err(vk::Result::ERROR_EXTENSION_NOT_PRESENT) if has_layer_settings => {
                create(info.enabled_extension_names(&extensions[..extensions.len() - 1]))
            }
            created => created,
        };
        let raw = match created {
            Err(vk::Result::ERROR_INCOMPATIBLE_DRIVER) => return Err(no_driver()),
            created => created.during("creating the instance")?,
        };
        let mut instance = Self { raw, has_debug_utils, messenger: None, messages: Box::default(), entry };
        if validate {
            instance.listen()?;
        }
        Ok(Arc::new(instance))
    }

    fn listen(&mut self) -> Result<()> {
        use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type};
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::WARNING | Severity::ERROR)
            .message_type(Type::VALIDATION | Type::PERFORMANCE)
            .pfn_user_callback(Some(collect))
            .user_data(std::ptr::from_ref::<Messages>(&self.messages).cast_mut().cast());
        let utils = ext::debug_utils::Instance::new(&self.entry, &self.raw);
        // SAFETY: the extension is enabled, and `drop` destroys the messenger before the messages.
        let messenger =
            unsafe { utils.create_debug_utils_messenger(&info, None) }.during("listening to validation")?;
        self.messenger = Some((utils, messenger));
        Ok(())
    }

    pub fn is_validating(&self) -> bool {
        self.messenger.is_some()
    }

    pub fn take_messages(&self) -> Vec<String> {
        std::mem::take(&mut self.messages.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

pub fn no_driver() -> Error {
    Error::Device(format!("no Vulkan driver was found. {INSTALL_HINT}"))
}

unsafe extern "system" fn collect(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    messages: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the layer passes valid data, and the pointer that `listen` gave it.
    let (id, text, messages) = unsafe {
        ((*data).message_id_name_as_c_str(), (*data).message_as_c_str(), &*messages.cast::<Messages>())
    };
    let [id, text] = [id, text].map(|part| part.unwrap_or_default().to_string_lossy());
    let (message, mut messages) =
        (format!("{id}: {text}"), messages.lock().unwrap_or_else(PoisonError::into_inner));
    if !messages.contains(&message) {
        messages.push(message);
    }
    vk::FALSE
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: each device and surface holds an `Arc` of its instance, so none is left.
        unsafe {
            if let Some((utils, messenger)) = &self.messenger {
                utils.destroy_debug_utils_messenger(*messenger, None);
            }
            self.raw.destroy_instance(None);
        }
    }
}
