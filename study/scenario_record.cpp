#include "study/scenario_record.h"

#include <tuple>
#include <type_traits>
#include <variant>

namespace pipewave::study {
namespace {

// The parts of each type, in the order in which they are packed.
auto parts(Column& it) { return std::tie(it.name, it.units, it.long_name, it.values); }
auto parts(Table& it) { return std::tie(it.name, it.columns); }
auto parts(Attribute& it) { return std::tie(it.name, it.value); }
auto parts(Outcome& it) {
  return std::tie(it.status, it.failure, it.tables, it.attributes, it.warnings, it.notes);
}
auto parts(Axis& it) { return std::tie(it.name, it.ids); }
auto parts(Series& it) { return std::tie(it.name, it.units, it.long_name, it.axis); }
auto parts(Layout& it) { return std::tie(it.axes, it.series, it.expected_rows, it.may_stop_early); }
auto parts(Answer& it) { return std::tie(it.path, it.value, it.text, it.warnings, it.tables); }
auto parts(io::HeldRun& it) { return std::tie(it.layout, it.rows, it.outcome); }
auto parts(Element& it) { return std::tie(it.kind, it.index); }
auto parts(Peak& it) {
  return std::tie(it.pressure, it.pressure_head, it.place, it.distance, it.time, it.error);
}
auto parts(Finding& it) { return std::tie(it.place, it.limit, it.allowed, it.reached, it.error); }
template <class Found>
auto parts(io::Placed<Found>& it) {
  return std::tie(it.id, it.found, it.scenario);
}
auto parts(io::RunVerdict& it) {
  return std::tie(it.exit_status, it.in_doubt, it.highest, it.lowest, it.swing, it.seconds,
                  it.newly_past, it.warning_count, it.tightest, it.message);
}
auto parts(ScenarioRecord& it) {
  return std::tie(it.run, it.verdict, it.answer, it.held, it.by_node, it.highest_heads,
                  it.lowest_heads, it.peaks, it.margins, it.violations, it.near_misses);
}

/// One walk through a value serves both ways: it appends to `packed`, or else takes from `rest`.
struct Walk {
  void bytes(void* place, std::size_t size) {
    if (size == 0) return;
    if (packed != nullptr) {
      packed->append(static_cast<const char*>(place), size);
      return;
    }
    if (rest.size() < size) throw FileError("the record of a run is cut short");
    rest.remove_prefix(rest.copy(static_cast<char*>(place), size));
  }

  std::size_t count(std::size_t value) {
    bytes(&value, sizeof value);
    if (packed == nullptr && value > rest.size() + 2)
      throw FileError("the record of a run is damaged");
    return value;
  }

  template <class Value>
  void operator()(Value& value) {
    if constexpr (std::is_scalar_v<Value>) {
      bytes(&value, sizeof value);
    } else if constexpr (requires { value.data(); }) {
      if constexpr (requires { value.resize(0); }) value.resize(count(value.size()));
      if constexpr (std::is_scalar_v<typename Value::value_type>) {
        bytes(value.data(), value.size() * sizeof value[0]);
      } else {
        for (auto& item : value) (*this)(item);
      }
    } else {
      std::apply([&](auto&... part) { ((*this)(part), ...); }, parts(value));
    }
  }

  template <class Value>
  void operator()(std::optional<Value>& value) {
    if (count(value ? 1 : 0) > 0) (*this)(value ? *value : value.emplace());
  }

  template <class First, class Second, class Third>
  void operator()(std::variant<First, Second, Third>& value) {
    const std::size_t index = count(value.index());
    if (index != value.index() && index == 1) value = Second();
    if (index != value.index() && index == 2) value = Third();
    std::visit([&](auto& held) { (*this)(held); }, value);
  }

  std::string* packed = nullptr;
  std::string_view rest;
};

}  // namespace

std::string ScenarioRecord::packed() && {
  std::string bytes;
  Walk{&bytes}(*this);
  return bytes;
}

ScenarioRecord ScenarioRecord::unpacked(std::string_view bytes) {
  ScenarioRecord record;
  Walk{nullptr, bytes}(record);
  return record;
}

}  // namespace pipewave::study
