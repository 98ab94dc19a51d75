#include "clausius/convergence/parallel.hpp"

#include <gtest/gtest.h>
#include <pthread.h>

namespace clausius::detail {
namespace {

TEST(Workers, FindTheLowestIndexWhateverTheirNumber) {
  for (const int jobs : {1, 2, 7}) {
    EXPECT_EQ(Workers(jobs).find_first(1000, [](int i) { return i >= 400 && i % 3 == 0; }), 402);
    EXPECT_EQ(Workers(jobs).find_first(10, [](int) { return false; }), 10);
    try {
      Workers(jobs).for_each(100, [](int i) {
        if (i >= 30) throw std::runtime_error(std::to_string(i));
      });
      ADD_FAILURE() << "the exception was lost";
    } catch (const std::runtime_error& error) {
      EXPECT_STREQ(error.what(), "30");
    }
  }
}

TEST(Workers, NestWithinTheirLimit) {
  const Workers workers(3);
  std::atomic<int> running = 0;
  std::atomic<int> calls = 0;
  workers.for_each(8, [&](int) {
    workers.for_each(500, [&](int) {
      EXPECT_LE(++running, 3);
      ++calls;
      --running;
    });
  });
  EXPECT_EQ(calls, 4000);
}

TEST(Workers, GoOnWhereNoThreadCanStart) {
  pthread_attr_t usual;
  pthread_attr_t impossible;
  ASSERT_EQ(pthread_getattr_default_np(&usual), 0);
  pthread_attr_init(&impossible);
  pthread_attr_setstacksize(&impossible, std::size_t{1} << 60);
  ASSERT_EQ(pthread_setattr_default_np(&impossible), 0);
  EXPECT_EQ(Workers(8).find_first(100, [](int i) { return i == 70; }), 70);
  pthread_setattr_default_np(&usual);
  pthread_attr_destroy(&impossible);
  pthread_attr_destroy(&usual);
}

}  // namespace
}  // namespace clausius::detail
