// Owned, aligned, growing memory for plain values. It stands in for std::vector: see api.hpp.
#pragma once

#include <cstring>
#include <new>

#include "base/scalar.hpp"
#include "base/work.hpp"

// Spare capacity would hide an overrun from AddressSanitizer.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) ((void)0)
#endif

namespace lbenhanced::LBENHANCED_ISA {

// Consecutive values that something else owns.
template <class T>
struct Run {
    const T *first, *stop;

    const T* begin() const { return first; }
    const T* end() const { return stop; }
};

template <class T>
class Buffer {
public:
    Buffer() = default;
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer() {
        if (allocation_) ::operator delete(allocation_);  // Most of a search's are never used.
    }

    // Keeps the values that are there; new ones are uninitialised.
    T* resize(Size size) {
        if (size > capacity_) grow(max(max(size, 2 * capacity_), kLeastCapacity));
        ASAN_POISON_MEMORY_REGION(data_ + size, max<Size>(0, size_ - size) * sizeof(T));
        ASAN_UNPOISON_MEMORY_REGION(data_ + size_, max<Size>(0, size - size_) * sizeof(T));
        size_ = size;
        return data_;
    }
    // The same, for memory that is about to be filled in one pass. The system may take a second to
    // supply a gigabyte, so each new page is touched here, where Ctrl-C is heard.
    T* resize(Size size, Work& work) {
        if (size > capacity_) grow_and_touch(size, work);
        return resize(size);
    }
    void push(T value) { resize(size_ + 1)[size_ - 1] = value; }
    void clear() { resize(0); }

    Size size() const { return size_; }
    Size bytes() const { return capacity_ * Size{sizeof(T)}; }
    T* begin() const { return data_; }
    T* end() const { return data_ + size_; }
    T& operator[](Size position) const { return data_[position]; }

private:
    static constexpr std::size_t kAlignment = 64;
    static constexpr Size kLeastCapacity = 256 / sizeof(T);
    static constexpr Size kPage = 4096, kTouchFrom = Size{1} << 25;  // In bytes.

    LBENHANCED_NO_INLINE void grow(Size capacity) {
        const Size bytes = capacity * sizeof(T) + kAlignment;
        char* allocation = static_cast<char*>(::operator new(bytes, std::nothrow));
        if (!allocation) throw OutOfMemory{bytes, "Pass fewer or shorter series at a time."};
        const std::size_t excess = reinterpret_cast<std::uintptr_t>(allocation) % kAlignment;
        T* data = reinterpret_cast<T*>(allocation + kAlignment - excess);
        if (size_ > 0) std::memcpy(data, data_, size_ * sizeof(T));
        ASAN_POISON_MEMORY_REGION(data + size_, (capacity - size_) * sizeof(T) + excess);
        ::operator delete(allocation_);
        allocation_ = allocation;
        data_ = data;
        capacity_ = capacity;
    }

    LBENHANCED_NO_INLINE void grow_and_touch(Size size, Work& work) {
        const Size kept = size_ * sizeof(T), bytes = size * sizeof(T);
        char* memory = reinterpret_cast<char*>(resize(size));
        if (bytes < kTouchFrom) return;
        for (Size at = kept; at < bytes; at += kPage) {
            memory[at] = 0;
            work.pass_time(work_of::kNewPage);
        }
    }

    void* allocation_ = nullptr;
    T* data_ = nullptr;
    Size size_ = 0;
    Size capacity_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA
