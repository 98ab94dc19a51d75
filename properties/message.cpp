#include "clausius/properties/message.hpp"

namespace clausius {

Message& Message::operator+=(const Message& next) {
  for (const auto& [place, notation] : std::vector(next.formulas_))
    formulas_.emplace_back(size() + place, notation);
  append(next);
  return *this;
}

std::vector<std::array<std::size_t, 2>> Message::formulas() const {
  std::vector<std::array<std::size_t, 2>> spans;
  for (const auto& [place, notation] : formulas_) {
    if (place > size() || compare(place, notation.size(), notation) != 0) return {};
    spans.push_back({place, place + notation.size()});
  }
  return spans;
}

Message Message::formula(std::string notation) {
  Message message(notation);
  message.formulas_.emplace_back(0, std::move(notation));
  return message;
}

Message detail::marked(std::string_view text) {
  Message all;
  for (bool is_formula = false;; is_formula = !is_formula) {
    const std::string piece(text.substr(0, text.find('$')));
    all += is_formula ? formula(piece) : Message(piece);
    if (piece.size() == text.size()) return all;
    text.remove_prefix(piece.size() + 1);
  }
}

}  // namespace clausius
