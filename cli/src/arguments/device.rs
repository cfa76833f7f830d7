//! The option `--device`.

/// The options that choose a device.
#[derive(Clone, Debug, clap::Args)]
pub struct Choice {
    /// cpu, cuda, or CUDA devices that share each product, such as cuda:0,1
    #[arg(long, value_name = "DEVICE", default_value = "cpu", value_parser = parse)]
    device: Device,
}

impl Choice {
    /// `None` leaves the work to the CPU.
    pub fn ordinals(&self) -> Option<&[usize]> {
        match &self.device {
            Device::Cpu => None,
            Device::Cuda(ordinals) => Some(ordinals),
        }
    }
}

#[derive(Clone, Debug)]
enum Device {
    Cpu,
    Cuda(Vec<usize>),
}

fn parse(text: &str) -> Result<Device, &'static str> {
    let ordinals = match text {
        "cpu" => return Ok(Device::Cpu),
        "cuda" => Some("0"),
        _ => text.strip_prefix("cuda:"),
    };
    ordinals
        .and_then(|list| list.split(',').map(|word| word.parse().ok()).collect())
        .map(Device::Cuda)
        .ok_or("give cpu, cuda, or a list such as cuda:0,1")
}
