// The standard normal numbers that a step with noise takes, one after another.
#pragma once

#include <functional>

#include "clausius/scalar/vector.hpp"

namespace clausius {
namespace detail {

class DrawSource {
 public:
  /// From now on they are pseudo-random. One seed gives one sequence; the first is 1.
  void seed(std::uint64_t seed);
  /// From now on each step takes these.
  void hold(std::vector<Quad> draws) { held_ = std::move(draws); }
  /// Since the latest step began.
  [[nodiscard]] std::size_t taken() const { return taken_; }

  /// Lasts for a step. One that is part of another goes on with that one's draws.
  class Step {
   public:
    explicit Step(DrawSource& source) : source_(source) {
      if (source_.depth_++ == 0) source_.taken_ = 0;
    }
    Step(const Step&) = delete;
    Step& operator=(const Step&) = delete;
    ~Step() { --source_.depth_; }

   private:
    DrawSource& source_;
  };

 protected:
  /// Throws InputError where more are taken than are held.
  Quad next();

 private:
  std::vector<Quad> held_;
  std::function<double()> generator_;
  std::size_t taken_ = 0;
  int depth_ = 0;
};

}  // namespace detail

template <class T>
class Draws : public detail::DrawSource {
 public:
  T operator()() { return coefficient<T>(next()); }
  Vector<T> operator()(Eigen::Index count) {
    Vector<T> draws(count);
    for (T& draw : draws) draw = (*this)();
    return draws;
  }
};

}  // namespace clausius
