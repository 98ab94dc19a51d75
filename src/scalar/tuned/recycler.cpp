#include "clausius/scalar/tuned/recycler.hpp"

#include <array>

namespace clausius::detail {
namespace {

constexpr std::size_t block_grain = 32;
#ifdef __SANITIZE_ADDRESS__  // which must see every block come and go
constexpr std::size_t block_sizes = 1;
#else
constexpr std::size_t block_sizes = 128;
#endif
constexpr std::ptrdiff_t most_kept_bytes = 16 << 20;

struct FreeBlock {
  FreeBlock* next;
};

// It has no destructor, so that a jet which outlives its thread's shelf can still be dropped.
struct Shelf {
  std::array<FreeBlock*, block_sizes> blocks;
  std::ptrdiff_t room;  // in bytes; none until it is known to be cleared at the end
};
thread_local Shelf shelf{};

struct ShelfKeeper {
  ShelfKeeper() { shelf.room = most_kept_bytes; }
  ShelfKeeper(const ShelfKeeper&) = delete;
  ShelfKeeper& operator=(const ShelfKeeper&) = delete;
  ~ShelfKeeper() {
    shelf.room = 0;
    for (FreeBlock*& block : shelf.blocks) {
      while (block != nullptr) ::operator delete(std::exchange(block, block->next));
    }
  }
};

[[gnu::noinline]] void* new_block(std::size_t bytes) {
  thread_local const ShelfKeeper keeper;
  return ::operator new(bytes);
}

}  // namespace

void* take_block(std::size_t bytes) {
  const std::size_t size = (bytes + block_grain - 1) / block_grain;
  if (size >= block_sizes || shelf.blocks[size] == nullptr) return new_block(size * block_grain);
  shelf.room += static_cast<std::ptrdiff_t>(bytes);
  return std::exchange(shelf.blocks[size], shelf.blocks[size]->next);
}

void return_block(void* block, std::size_t bytes) noexcept {
  const std::size_t size = (bytes + block_grain - 1) / block_grain;
  if (size >= block_sizes || shelf.room <= 0) return ::operator delete(block);
  shelf.room -= static_cast<std::ptrdiff_t>(bytes);
  shelf.blocks[size] = new (block) FreeBlock{shelf.blocks[size]};
}

}  // namespace clausius::detail
