// A vector of plain data with room for one element in place, since most series are one number.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <utility>

namespace clausius::detail {

template <class T>
class ShortVector {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  constexpr ShortVector() {}  // NOLINT(modernize-use-equals-default): leaves the element unmade
  explicit ShortVector(int count, const T& value = {}) {
    reserve(count);
    std::uninitialized_fill_n(data(), size_ = count, value);
  }
  ShortVector(const T* first, const T* last) {
    reserve(static_cast<int>(last - first));
    while (first != last) append(*first++);
  }
  ShortVector(std::initializer_list<T> values) : ShortVector(values.begin(), values.end()) {}
  [[gnu::always_inline]] ShortVector(const ShortVector& other)
      : ShortVector(other.begin(), other.end()) {}
  [[gnu::always_inline]] ShortVector(ShortVector&& other) noexcept { adopt(other); }
  ShortVector& operator=(const ShortVector& other) {
    if (this == &other) return *this;
    size_ = 0;
    reserve(other.size_);
    for (const T& value : other) append(value);
    return *this;
  }
  [[gnu::always_inline]] ShortVector& operator=(ShortVector&& other) noexcept {
    if (this == &other) return *this;
    release();
    adopt(other);
    return *this;
  }
  [[gnu::always_inline]] ~ShortVector() { release(); }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  T* data() { return capacity_ > 1 ? many_ : &one_; }
  [[nodiscard]] const T* data() const { return capacity_ > 1 ? many_ : &one_; }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + size_; }
  T& operator[](std::ptrdiff_t i) { return data()[i]; }
  const T& operator[](std::ptrdiff_t i) const { return data()[i]; }

  void reserve(int count) {
    if (count <= capacity_) return;
    T* larger = std::allocator<T>().allocate(count);
    std::uninitialized_copy(begin(), end(), larger);
    release();
    many_ = larger;
    capacity_ = count;
  }
  /// Within what has been reserved.
  [[gnu::always_inline]] void append(const T& value) { std::construct_at(data() + size_++, value); }
  void push_back(T value) {
    if (size_ == capacity_) reserve(2 * size_ + 2);
    append(value);
  }
  /// Keeps the elements in [first, last).
  void keep(int first, int last) {
    if (first > 0) std::copy(begin() + first, begin() + last, begin());
    size_ = last - first;
  }

 private:
  [[gnu::always_inline]] void release() {
    if (capacity_ > 1) std::allocator<T>().deallocate(many_, capacity_);
  }
  [[gnu::always_inline]] void adopt(ShortVector& other) {
    size_ = std::exchange(other.size_, 0);
    capacity_ = std::exchange(other.capacity_, 1);
    if (capacity_ > 1) {
      many_ = other.many_;
    } else if (size_ > 0) {
      std::construct_at(&one_, other.one_);
    }
  }

  union {
    T one_;
    T* many_ = nullptr;
  };
  int size_ = 0;
  int capacity_ = 1;
};

}  // namespace clausius::detail
