// What a translated kernel needs: PTX's types, its memory, and the instructions that C has no operator for.
#include <math.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline))

typedef uint32_t b32, u32;
typedef uint64_t b64, u64;
typedef int32_t s32;
typedef int64_t s64;
typedef float f32;
typedef double f64;
typedef _Bool pred;

typedef union { b32 b32; u32 u32; s32 s32; f32 f32; } word32;
typedef union { b64 b64; u64 u64; s64 s64; f64 f64; } word64;
typedef struct { pred pred; } predicate;

// A register that is read before it is written holds a NaN, or an absurd integer.
#define REGISTER_pred(name) predicate name = {1}
#define REGISTER_b32(name) word32 name = {0x7fc0dead}
#define REGISTER_b64(name) word64 name = {0x7ff8deaddeaddead}
#define REGISTER_f32 REGISTER_b32
#define REGISTER_f64 REGISTER_b64

// Every kernel takes its count and then three views, of doubles, floats and integers.
typedef struct { u64 address, length; } view;
enum { FIRST_VIEW = 8, ILLEGAL_ADDRESS = -1 };

INLINE pred is_within(view buffer, u64 address, u64 bytes) {
    return address - buffer.address < buffer.length * bytes;
}

INLINE pred is_legal(const char *parameters, u64 address, u64 bytes) {
    const view *views = (const view *)(parameters + FIRST_VIEW);
    return bytes == 8 ? is_within(views[0], address, 8)
                      : is_within(views[1], address, 4) || is_within(views[2], address, 4);
}

// profile.h gives these a meaning.
#ifndef VISIT
#define VISIT(block)
#define TOUCH(site, address)
#endif

// The value at an address. One outside the buffers ends the thread.
#define AT(type, site, address) \
    (*({ if (!is_legal(parameters, address, sizeof(type))) return ILLEGAL_ADDRESS; \
         TOUCH(site, address); (type *)(address); }))

#define abs_s32 __builtin_abs
#define abs_f32 fabsf
#define abs_f64 fabs
#define sqrt_f64 sqrt
#define min_f32 fminf
#define min_f64 fmin
#define max_f32 fmaxf
#define max_f64 fmax
INLINE s32 min_s32(s32 left, s32 right) { return left < right ? left : right; }
INLINE s32 max_s32(s32 left, s32 right) { return left > right ? left : right; }

// A shift by more than the width is a shift by the width.
INLINE b32 shl_b32(b32 value, u32 count) { return count < 32 ? value << count : 0; }
INLINE b64 shl_b64(b64 value, u32 count) { return count < 64 ? value << count : 0; }
INLINE u32 shr_u32(u32 value, u32 count) { return count < 32 ? value >> count : 0; }
INLINE u64 shr_u64(u64 value, u32 count) { return count < 64 ? value >> count : 0; }
INLINE s32 shr_s32(s32 value, u32 count) { return value >> (count < 32 ? count : 31); }
INLINE s64 shr_s64(s64 value, u32 count) { return value >> (count < 64 ? count : 63); }

// The conversion saturates, and takes NaN to zero.
INLINE s32 truncate_to_s32(f64 value) {
    return isnan(value) ? 0 : (s32)fmin(fmax(value, INT32_MIN), INT32_MAX);
}

// The approximate instructions get the whole error that CUDA allows them. Its sign holds over stretches of the
// argument, so that it cannot average out.
INLINE f32 error_sign(f32 argument) {
    return ((word32){.f32 = argument}).u32 & (1 << 17) ? 1 : -1;
}

// Every approximate instruction that we use takes a subnormal argument or result for zero.
INLINE f32 flushed(f32 value) { return fabsf(value) < 0x1p-126f ? copysignf(0, value) : value; }

// 2^-22: absolute between a half and two, and relative elsewhere.
INLINE f32 lg2_f32(f32 value) {
    f32 exact = log2f(flushed(value));
    f32 error = error_sign(value) * 0x1p-22f;
    return value >= 0.5f && value <= 2 ? exact + error : exact * (1 + error);
}

// Two units in the last place.
INLINE f32 ex2_f32(f32 value) {
    return flushed(exp2f(value) * (1 + error_sign(value) * 0x1p-22f));
}

// One unit in the last place, for these two.
INLINE f32 rcp_f32(f32 value) {
    return flushed((f32)(1.0 / flushed(value) * (1 + error_sign(value) * 0x1p-24)));
}

INLINE f32 sqrt_f32(f32 value) {
    return (f32)(sqrt(flushed(value)) * (1 + error_sign(value) * 0x1p-24));
}

// The product with the reciprocal, which is zero for a divisor above 2^126.
INLINE f32 div_f32(f32 dividend, f32 divisor) { return flushed(flushed(dividend) * rcp_f32(divisor)); }
