pub fn run() -> std::io::Result<u8> {
    Ok(0)
}
