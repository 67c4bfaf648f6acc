//! Whether the system has memory left. An allocation that fails would end the whole process, which may be the server.

/// Less than this is not worth asking about.
pub const SMALL: usize = 1 << 20;
/// Left for all that is not counted.
const SPARE: usize = 64 << 20;

/// Whether tables that hold `in_use` bytes can still double. The memory that is asked for is never touched.
pub fn can_grow(in_use: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let has_room = in_use < SMALL || probe.try_reserve_exact(in_use.saturating_mul(2).saturating_add(SPARE)).is_ok();
    std::hint::black_box(probe);
    has_room
}
