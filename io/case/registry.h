// The types of node and link. A new one is a reader file, and its name in registry.cpp.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "io/case/fields/fields.h"
#include "io/case/fields/key.h"
#include "models/network/model.h"

namespace pipewave::io {

enum class Fluids { liquids, gases, both };

/// How to read one type of Node or Link. The keys that all of them share have been read when
/// `read` is called; the fields' context holds the medium, the analysis and, for a link, the nodes.
/// It is called even after a mistake, so that the others are found too.
template <class Part>
struct ElementType {
  KeyTable keys;  // its name is the type's
  void (*read)(Fields& fields, Part& part);
  Fluids fluids = Fluids::liquids;
};

/// The first of each is the type of an element that names none.
[[nodiscard]] std::span<const ElementType<Node>* const> node_types();
[[nodiscard]] std::span<const ElementType<Link>* const> link_types();

/// What the `setting` of a link of this type is, or null if it has none.
[[nodiscard]] const Key* setting_key(std::string_view type);

/// The end of a link whose node is unknown, which has been reported.
inline constexpr std::size_t kNoNode = static_cast<std::size_t>(-1);

inline constexpr Usual kUsualLevel{.high = 2e4};
inline constexpr Usual kUsualBore{.low = 2e-4, .high = 20, .slip = "mm", .bare_high = 5};
inline constexpr Usual kUsualFlow{.high = 2000, .slip = "L/s", .bare_high = 5};
inline constexpr Usual kUsualPressure{.low = 200, .high = 2e8, .slip = "bar"};
inline constexpr Usual kUsualLeak{.high = 20, .slip = "cm2", .bare_high = 0.9};

inline constexpr Key kType{
    .name = "type", .about = "The kind of element", .shape = Key::Shape::text};

inline constexpr Key kElevation{"elevation", "Height above the datum", &kLength, {}, kUsualLevel};
inline constexpr Key kPosition{
    .name = "position", .about = "[x, y] on a map", .measure = &kLength, .shape = Key::Shape::pair};
inline constexpr Key kAlong{.name = "along",
                            .about = "The pipe on which it sits, at the level of its profile",
                            .shape = Key::Shape::text};
inline constexpr Key kChainage{"distance", "How far along that pipe", &kLength, kPositive};
inline constexpr std::array kNodeKeys{&kType, &kPosition, &kElevation};

/// For every node whose head is not fixed. read_draws() reads them.
inline constexpr Key kDemand{
    "demand", "Flow taken out; negative for an inflow", &kFlow, {}, kUsualFlow};
inline constexpr Key kLeak{"leak", "Effective area of a hole", &kArea, kNotNegative, kUsualLeak};
inline constexpr Key kPattern{
    .name = "pattern", .about = "The id of a pattern of multipliers", .shape = Key::Shape::text};
/// In the order of DemandLaw.
inline constexpr std::array<std::string_view, 2> kDemandLaws{"fixed", "orifice"};
extern const Key kDemandList, kEmitter, kLeakGrowth, kInitialPressure, kDemandLaw;
inline constexpr auto kFreeNodeKeys =
    extended(kNodeKeys, &kAlong, &kChainage, &kInitialPressure, &kDemandLaw, &kPattern,
             &kDemandList, &kEmitter, &kLeakGrowth, &kLeak, &kDemand);
void read_draws(Fields& fields, Node& node);
/// If the element being read names a pattern, that multiplies `base` to give its setting.
void read_pattern(Fields& fields, Element::Kind kind, Quantity setting, double base);

/// In the order of their values: 0 is closed, 1 is open.
inline constexpr std::array<std::string_view, 2> kStatuses{"closed", "open"};
inline constexpr Key kFrom{
    .name = "from", .about = "The node that positive flow leaves", .shape = Key::Shape::text};
inline constexpr Key kTo{
    .name = "to", .about = "The node that positive flow enters", .shape = Key::Shape::text};
inline constexpr Key kStatus{
    .name = "status", .about = "Whether the link is open", .keywords = words<kStatuses>};
inline constexpr Key kRatedFrom{"distance", "From where along the pipe it holds", &kLength,
                                kNotNegative};
inline constexpr Key kRatedPressure{"pressure", "The highest that it may bear", &kPressure,
                                    kPositive, kUsualPressure};
inline constexpr Key kRating{
    .name = "rating",
    .about = "The highest pressure that it may bear; for a pipe, also by distance",
    .measure = &kPressure,
    .range = kPositive,
    .usual = kUsualPressure,
    .columns = {&kRatedFrom, &kRatedPressure}};
inline constexpr std::array kLinkKeys{&kType, &kFrom, &kTo, &kStatus, &kRating};

/// In a gas, makes a link whose device is a plain resistance compressible.
void make_compressible(Fields& fields, Link& link);
/// The head of a gauge pressure at the node.
[[nodiscard]] double read_pressure_as_head(Fields& fields, const Key& key, const Node& node);

}  // namespace pipewave::io
