// The keys of a stored snapshot that hold its picture.
#pragma once

#include <nlohmann/json.hpp>

#include "ledd/render/sketch.h"

namespace ledd::daemon {

nlohmann::json encode_picture(const render::Sketch& picture, Time now);
/// `then` is the moment of saving. Throws InvalidInput or nlohmann::json::exception.
render::Sketch decode_picture(const nlohmann::json& saved, Time then);

}  // namespace ledd::daemon
