#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <vector>

#include "io/epanet/link_states.h"
#include "io/epanet/network.h"

namespace pipewave::io::epanet {
namespace {

struct ValveType {
  std::string_view keyword;
  std::string_view name;
  LinkKind kind;
};

constexpr ValveType kValveTypes[] = {
    {"PRV", "pressure_reducing_valve", LinkKind::pressure_valve},
    {"PSV", "pressure_sustaining_valve", LinkKind::pressure_valve},
    {"PBV", "pressure_breaker_valve", LinkKind::pressure_valve},
    {"FCV", "flow_control_valve", LinkKind::flow_valve},
    {"TCV", "throttle_control_valve", LinkKind::throttle_valve},
    {"PCV", "position_control_valve", LinkKind::position_valve},
    {"GPV", "general_purpose_valve", LinkKind::curve_valve},
};

class LinkReader {
 public:
  explicit LinkReader(Network& network)
      : network_(network),
        file_(network.file),
        options_(network.options),
        series_(network.series),
        efficiencies_(read_efficiencies(network)) {}

  void read() {
    ElementIds& links = network_.links;
    const std::map<std::size_t, StatusWords> statuses = read_statuses(network_);
    network_.link_kinds.reserve(links.size());
    for (std::size_t link = 0; link < links.size(); ++link) {
      row_.read(links.line(link));
      const auto stated = statuses.find(link);
      stated_ = stated == statuses.end() ? StatusWords{} : stated->second;
      network_.link_kinds.push_back(links.section(link) == Section::pipes   ? read_pipe()
                                    : links.section(link) == Section::pumps ? read_pump(link)
                                                                            : read_valve());
      links.define(link, keys_);
    }
  }

 private:
  void add_ends() {
    keys_.add("from", file_.text(row_[1], row_[1]));
    keys_.add("to", file_.text(row_[2], row_[2]));
  }

  void add_positive(std::string_view key, std::string_view word, std::string_view what,
                    const FileUnit& unit) {
    keys_.add(key, file_.quantity(file_.positive(word, what), unit, word));
  }

  void add_closed(std::string_view word) { keys_.add("status", file_.text("closed", word)); }

  /// For a link that [STATUS] can only open or close.
  void skip_setting() {
    if (stated_.setting.empty() || stated_.by_range) return;
    file_.warn(stated_.setting,
               fmt::format("link {} has no setting, so this is skipped; use OPEN or CLOSED",
                           in_quotes(row_[0])));
  }

  LinkKind read_pipe() {
    if (!file_.require(row_, "pipe",
                       {"id", "start node", "end node", "length", "diameter", "roughness"})) {
      return LinkKind::pipe;
    }
    add_ends();
    add_positive("length", row_[3], "the length", options_.length);
    add_positive("diameter", row_[4], "the diameter", options_.diameter);
    const double friction = options_.friction.name.empty()
                                ? file_.positive(row_[5], "the roughness coefficient")
                                : file_.not_negative(row_[5], "the roughness");
    keys_.add(options_.friction_key, file_.quantity(friction, options_.friction, row_[5]));

    const auto is_status = [](std::string_view word) {
      return matches(word, "OPEN") || matches(word, "CLOSED") || matches(word, "CV");
    };
    const bool has_loss = row_.size() > 6 && !is_status(row_[6]);
    if (const double loss = has_loss ? file_.not_negative(row_[6], "the minor loss") : 0;
        loss > 0) {
      keys_.add("loss", file_.quantity(loss, {}, row_[6]));
    }
    std::string_view status = row_[has_loss ? 7 : 6];
    file_.ignore_after(row_, has_loss ? 8 : 7);
    if (!status.empty() && !is_status(status)) {
      file_.reject(status, "a pipe's status", "OPEN, CLOSED or CV");
    }
    const bool checked = matches(status, "CV");
    if (checked) keys_.add("check_valve", file_.text("true", status));
    if (!stated_.status.empty() && !(checked && stated_.by_range)) status = stated_.status;
    if (matches(status, "CLOSED")) add_closed(status);
    skip_setting();
    return checked ? LinkKind::checked_pipe : LinkKind::pipe;
  }

  LinkKind read_pump(std::size_t link) {
    if (!file_.require(row_, "pump", {"id", "start node", "end node", "HEAD curve or POWER"})) {
      return LinkKind::pump;
    }
    keys_.add("type", file_.text("pump", row_[0]));
    add_ends();
    std::string_view speed;
    if (parse_number(row_[3]).fault == Number::Fault::missing) {
      speed = read_pump_keywords();
    } else {
      read_pump_numbers();
    }
    if (!stated_.setting.empty()) speed = stated_.setting;
    const double share = speed.empty() ? 1 : file_.not_negative(speed, "the speed");
    if (matches(stated_.status, "CLOSED")) {
      add_closed(stated_.status);
    } else if (!matches(stated_.status, "OPEN")) {  // which means full speed
      if (share == 0) add_closed(speed);
      if (share != 0 && share != 1) keys_.add("speed", file_.quantity(share, {}, speed));
    }
    if (const auto own = efficiencies_.by_pump.find(link); own != efficiencies_.by_pump.end()) {
      keys_.add("efficiency", own->second);
    } else if (efficiencies_.global) {
      keys_.add("efficiency", *efficiencies_.global);
    }
    return LinkKind::pump;
  }

  /// Returns the word for the speed.
  std::string_view read_pump_keywords() {
    std::string_view curve;
    std::string_view power;
    std::string_view pattern;
    std::string_view speed;
    for (std::size_t i = 3; i < row_.size(); i += 2) {
      std::string_view* const value = matches(row_[i], "HEAD")    ? &curve
                                      : matches(row_[i], "POWER") ? &power
                                      : matches(row_[i], "PATT")  ? &pattern
                                      : matches(row_[i], "SPEE")  ? &speed
                                                                  : nullptr;
      if (value == nullptr) {
        file_.reject(row_[i], "a pump's keyword", "HEAD, POWER, SPEED or PATTERN");
        return {};
      }
      *value = row_[i + 1];
      if (i + 1 == row_.size()) {
        file_.error(*value, fmt::format("{} needs a value after it", in_quotes(row_[i])));
        return {};
      }
    }
    if (!power.empty() && !curve.empty())
      file_.warn(power, "this power is not used, as the pump has a curve");
    if (!power.empty() && curve.empty()) {
      add_positive("power", power, "the power", options_.power);
    } else if (!curve.empty()) {
      add_pump_curve(series_.curve(curve), curve);
    } else {
      file_.error(row_[0],
                  fmt::format("pump {} needs a HEAD curve or a POWER", in_quotes(row_[0])));
    }
    if (!pattern.empty()) keys_.add("pattern", series_.pattern(pattern));
    return speed;
  }

  /// EPANET 1 gave a power; a head and a flow; or a shut-off head and two such points.
  void read_pump_numbers() {
    const auto point = [&](std::size_t at) {
      return Point{file_.number(row_[at + 1], "the pump's flow"),
                   file_.number(row_[at], "the pump's head"), row_[at + 1], row_[at]};
    };
    if (row_.size() == 4) {
      add_positive("power", row_[3], "the power", options_.power);
    } else if (row_.size() == 5) {
      add_pump_curve(std::vector{point(3)}, row_[3]);
    } else {
      const Point shut_off{0, file_.number(row_[3], "the pump's head"), row_[3], row_[3]};
      add_pump_curve(std::vector{shut_off, point(4), point(6)}, row_[3]);
    }
  }

  void add_pump_curve(std::span<const Point> points, std::string_view word) {
    keys_.add("curve", series_.table(points, options_.flow, options_.length, word));
    const bool fitted = points.size() == 1 || (points.size() == 3 && points[0].x == 0);
    if (!fitted) keys_.add("interpolation", file_.text("linear", word));
  }

  LinkKind read_valve() {
    if (!file_.require(row_, "valve",
                       {"id", "start node", "end node", "diameter", "type", "setting"})) {
      return LinkKind::throttle_valve;
    }
    const auto* type = std::ranges::find_if(
        kValveTypes, [&](const ValveType& known) { return matches(row_[4], known.keyword); });
    if (type == std::end(kValveTypes)) {
      file_.reject(row_[4], "a valve's type", "PRV, PSV, PBV, FCV, TCV, GPV or PCV");
      return LinkKind::throttle_valve;
    }
    keys_.add("type", file_.text(type->name, row_[4]));
    add_ends();
    add_positive("diameter", row_[3], "the diameter", options_.diameter);
    const double loss = row_.size() > 6 ? file_.not_negative(row_[6], "the minor loss") : 0;
    if (type->kind == LinkKind::curve_valve) {
      keys_.add("curve",
                series_.table(series_.curve(row_[5]), options_.flow, options_.length, row_[5]));
      skip_setting();
    } else {
      add_setting(type->kind);
      keys_.add("loss", file_.quantity(loss, {}, row_[6]));
    }
    if (matches(stated_.status, "CLOSED")) add_closed(stated_.status);
    file_.ignore_after(row_, type->kind == LinkKind::position_valve ? 8 : 7);
    return type->kind;
  }

  void add_setting(LinkKind kind) {
    const std::string_view word = stated_.setting.empty() ? row_[5] : stated_.setting;
    double setting = file_.number(word, "the setting");
    if (kind == LinkKind::position_valve) setting = std::min(setting, 100.0);
    keys_.add("setting", file_.quantity(setting, setting_unit(network_, kind), word));
    if (kind == LinkKind::position_valve && !row_[7].empty()) add_characteristic(row_[7]);
    if (matches(stated_.status, "OPEN")) {
      keys_.add("regulating", file_.text("false", stated_.status));
    }
  }

  void add_characteristic(std::string_view word) {
    const std::span<const Point> given = series_.curve(word);
    if (given.empty()) return;
    std::vector<Point> points(given.begin(), given.end());
    for (Point& point : points) point.y = std::min(point.y, 100.0);
    // Whatever the curve says, the valve is shut at 0 % and fully open at 100 %.
    constexpr double kHair = 1e-6;
    if (points.front().x == 0 && points.front().y > 0) points.front().x = kHair;
    if (points.back().x == 100 && points.back().y < 100) points.back().x -= kHair;
    if (points.front().x > 0) points.insert(points.begin(), {0, 0, word, word});
    if (points.back().x < 100) points.push_back({100, 100, word, word});
    keys_.add("characteristic", series_.table(points, kPercent, kPercent, word));
  }

  Network& network_;
  File& file_;
  const Options& options_;
  const Series& series_;
  Efficiencies efficiencies_;
  Row row_;
  StatusWords stated_;
  Children keys_{file_};
};

}  // namespace

void read_links(Network& network) { LinkReader(network).read(); }

FileUnit setting_unit(const Network& network, LinkKind kind) {
  if (kind == LinkKind::pressure_valve) return network.options.pressure;
  if (kind == LinkKind::flow_valve) return network.options.flow;
  return kind == LinkKind::position_valve ? kPercent : FileUnit{};
}

}  // namespace pipewave::io::epanet
