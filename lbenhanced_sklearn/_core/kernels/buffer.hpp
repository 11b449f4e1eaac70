// Owned, aligned, growing memory for plain values. It stands in for std::vector: see api.hpp.
#pragma once

#include <cstring>
#include <new>

#include "lanes/scalar.hpp"

namespace lbenhanced {
namespace {

template <class T>
class Buffer {
public:
    Buffer() = default;
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer() { ::operator delete(allocation_); }

    // Keeps the values that are there; new ones are uninitialised.
    T* resize(Size size) {
        if (size > capacity_) grow(max(size, 2 * capacity_));
        size_ = size;
        return data_;
    }
    void push(T value) { resize(size_ + 1)[size_ - 1] = value; }
    void clear() { size_ = 0; }

    Size size() const { return size_; }
    Size bytes() const { return capacity_ * Size{sizeof(T)}; }
    T* begin() const { return data_; }
    T* end() const { return data_ + size_; }
    T& operator[](Size position) const { return data_[position]; }

private:
    static constexpr std::size_t kAlignment = 64;

    void grow(Size capacity) {
        char* allocation = static_cast<char*>(::operator new(capacity * sizeof(T) + kAlignment));
        const std::size_t excess = reinterpret_cast<std::uintptr_t>(allocation) % kAlignment;
        T* data = reinterpret_cast<T*>(allocation + kAlignment - excess);
        if (size_ > 0) std::memcpy(data, data_, size_ * sizeof(T));
        ::operator delete(allocation_);
        allocation_ = allocation;
        data_ = data;
        capacity_ = capacity;
    }

    void* allocation_ = nullptr;
    T* data_ = nullptr;
    Size size_ = 0;
    Size capacity_ = 0;
};

}  // namespace
}  // namespace lbenhanced
