// Where a system's states live: on the manifold of its constraints, and modulo its periods.
// For a system with neither, each of these gives back what it is given.
#pragma once

#include "clausius/model/system.hpp"

namespace clausius::detail {

/// `values`, with the state projected onto the manifold to the rounding of T, which is double or
/// Quad. The positions go first, and then the momenta. The state is NaN if no such point is found.
template <class T>
std::vector<Quad> on_manifold(const System& system, std::vector<Quad> values);

/// The projected state of `values`, with the rounding that the projection leaves even in a zero.
Vector<Jet> projected_jets(const System& system, const std::vector<Quad>& values);

/// The combination d of `directions` with gradients[k] . d = products[k], for each k. It is NaN if
/// the gradients are not independent.
template <class T>
Vector<T> combination_with(const std::vector<Vector<T>>& gradients,
                           std::vector<Vector<T>> directions, const Vector<T>& products);

/// The part of v that is orthogonal to `gradients`, in units of the scales.
template <class T>
Vector<T> tangent_part(const System& system, const std::vector<Vector<T>>& gradients, Vector<T> v);

/// Of the states that differ from x by whole periods, the one nearest to `near`.
template <class T>
Vector<T> nearest_image(const System& system, const std::vector<Quad>& values, Vector<T> x,
                        const Vector<double>& near);

/// A list of gradients that stand end to end.
template <class T>
std::vector<Vector<T>> in_pieces(const Vector<T>& all, Eigen::Index length) {
  std::vector<Vector<T>> pieces;
  for (Eigen::Index at = 0; at < all.size(); at += length)
    pieces.emplace_back(all.segment(at, length));
  return pieces;
}

}  // namespace clausius::detail
