#include "expand.h"

#if defined(__aarch64__)
#include <arm_neon.h>
#elif defined(__x86_64__)
#include <immintrin.h>

#include <cstring>
#endif

namespace ledd::chips {

#if defined(__aarch64__)

std::size_t expand_dibits(const DibitTable& table, std::span<const std::uint8_t> in,
                          std::uint8_t* out) {
    const uint8x16_t bytes = vld1q_u8(table.data());
    std::size_t done = 0;
    for (; done + sizeof bytes <= in.size(); done += sizeof bytes) {
        const uint8x16_t values = vld1q_u8(&in[done]);
        const auto dibit = [&](int shift) { return vqtbl1q_u8(bytes, values >> shift & 3); };
        vst4q_u8(out + 4 * done, (uint8x16x4_t{dibit(6), dibit(4), dibit(2), dibit(0)}));
    }
    return done;
}

std::size_t expand_bits(std::uint8_t zero, std::uint8_t one, std::span<const std::uint8_t> in,
                        std::uint8_t* out) {
    const uint8x16_t each_bit = vreinterpretq_u8_u64(vdupq_n_u64(0x0102040810204080));
    const uint8x16_t first_two = vcombine_u8(vdup_n_u8(0), vdup_n_u8(1));
    std::size_t done = 0;
    for (; done + sizeof each_bit <= in.size(); done += sizeof each_bit) {
        const uint8x16_t values = vld1q_u8(&in[done]);
        for (std::uint8_t first = 0; first < sizeof values; first += 2) {
            const uint8x16_t spread = vqtbl1q_u8(values, vaddq_u8(first_two, vdupq_n_u8(first)));
            vst1q_u8(out + 8 * (done + first),
                     vbslq_u8(vtstq_u8(spread, each_bit), vdupq_n_u8(one), vdupq_n_u8(zero)));
        }
    }
    return done;
}

#elif defined(__x86_64__)

namespace {

[[gnu::target("ssse3")]] std::size_t expand_with_ssse3(const DibitTable& table,
                                                       std::span<const std::uint8_t> in,
                                                       std::uint8_t* out) {
    __m128i bytes;
    std::memcpy(&bytes, table.data(), sizeof bytes);
    const __m128i mask = _mm_set1_epi8(3);
    std::size_t done = 0;
    for (; done + sizeof bytes <= in.size(); done += sizeof bytes) {
        __m128i values;
        std::memcpy(&values, &in[done], sizeof values);
        const __m128i a = _mm_shuffle_epi8(bytes, _mm_srli_epi16(values, 6) & mask);
        const __m128i b = _mm_shuffle_epi8(bytes, _mm_srli_epi16(values, 4) & mask);
        const __m128i c = _mm_shuffle_epi8(bytes, _mm_srli_epi16(values, 2) & mask);
        const __m128i d = _mm_shuffle_epi8(bytes, values & mask);
        const auto store = [&out](__m128i ab, __m128i cd) {
            const __m128i first = _mm_unpacklo_epi16(ab, cd);
            const __m128i second = _mm_unpackhi_epi16(ab, cd);
            std::memcpy(out, &first, sizeof first);
            std::memcpy(out + sizeof first, &second, sizeof second);
            out += sizeof first + sizeof second;
        };
        store(_mm_unpacklo_epi8(a, b), _mm_unpacklo_epi8(c, d));
        store(_mm_unpackhi_epi8(a, b), _mm_unpackhi_epi8(c, d));
    }
    return done;
}

[[gnu::target("ssse3")]] std::size_t spread_with_ssse3(std::uint8_t zero, std::uint8_t one,
                                                       std::span<const std::uint8_t> in,
                                                       std::uint8_t* out) {
    const __m128i each_bit = _mm_set1_epi64x(0x0102040810204080);
    const __m128i zeros = _mm_set1_epi8(static_cast<char>(zero));
    const __m128i difference = _mm_set1_epi8(static_cast<char>(zero ^ one));
    std::size_t done = 0;
    for (; done + sizeof each_bit <= in.size(); done += sizeof each_bit) {
        __m128i values;
        std::memcpy(&values, &in[done], sizeof values);
        __m128i next_two = _mm_set_epi64x(0x0101010101010101, 0);
#pragma GCC unroll 8
        for (std::size_t first = 0; first < sizeof values; first += 2) {
            const __m128i bits = _mm_shuffle_epi8(values, next_two) & each_bit;
            const __m128i symbols = zeros ^ (_mm_cmpeq_epi8(bits, each_bit) & difference);
            std::memcpy(out + 8 * (done + first), &symbols, sizeof symbols);
            next_two = _mm_add_epi8(next_two, _mm_set1_epi8(2));
        }
    }
    return done;
}

}  // namespace

std::size_t expand_bits(std::uint8_t zero, std::uint8_t one, std::span<const std::uint8_t> in,
                        std::uint8_t* out) {
    return __builtin_cpu_supports("ssse3") ? spread_with_ssse3(zero, one, in, out) : 0;
}

std::size_t expand_dibits(const DibitTable& table, std::span<const std::uint8_t> in,
                          std::uint8_t* out) {
    return __builtin_cpu_supports("ssse3") ? expand_with_ssse3(table, in, out) : 0;
}

#else

std::size_t expand_bits(std::uint8_t /*zero*/, std::uint8_t /*one*/,
                        std::span<const std::uint8_t> /*in*/, std::uint8_t* /*out*/) {
    return 0;
}

std::size_t expand_dibits(const DibitTable& /*table*/, std::span<const std::uint8_t> /*in*/,
                          std::uint8_t* /*out*/) {
    return 0;
}

#endif

}  // namespace ledd::chips
