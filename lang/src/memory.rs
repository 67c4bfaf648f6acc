//! Whether the system has memory left. An allocation that fails would end the whole process, which may be the server.

/// Below this, asking would cost more than it could save.
const SMALL: usize = 32 << 20;

/// Whether tables that hold `in_use` bytes can still double. The memory that is asked for is never touched.
pub fn can_grow(in_use: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let has_room = in_use < SMALL || probe.try_reserve_exact(in_use.saturating_mul(2)).is_ok();
    std::hint::black_box(probe);
    has_room
}
