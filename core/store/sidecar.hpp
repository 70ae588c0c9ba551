#pragma once

// The JSON file beside a raw file that says how to read it. docs/stored-files.md describes the format.

#include "core/base/file.hpp"
#include "core/frame/frame_record.hpp"
#include "core/frame/read_options.hpp"

#include <map>
#include <variant>

namespace framescope {

inline constexpr int sidecarVersion = 2;

using ControlValue = std::variant<std::int64_t, std::string>;

struct DeviceRecord {
    std::string path;
    std::string card;
    std::string driver;
    std::string bus;
    std::string input;
    std::string field;

    bool operator==(const DeviceRecord&) const = default;
};

/// One pad on the way from the sensor to the video node.
struct PadRecord {
    std::string entity;
    int pad = 0;
    int stream = 0;
    std::string code; ///< A bus code, or for the node a format. Empty if the pad has no format.
    Size size;

    bool operator==(const PadRecord&) const = default;
};

struct PipelineRecord {
    std::string driver;
    std::string sensor;
    std::vector<PadRecord> route;
    std::optional<double> predictedRate; ///< In frames a second, from the sensor's pixel rate and blanking.

    bool operator==(const PipelineRecord&) const = default;
};

struct Sidecar {
    ReadOptions options;
    std::uint32_t fourcc = 0; ///< Names the format where framescope cannot read it.
    std::optional<double> framesPerSecond;
    std::optional<DeviceRecord> device;
    std::map<std::string, ControlValue> controls;
    std::vector<FrameRecord> frames;
    std::optional<PipelineRecord> pipeline;
};

Path sidecarPathOf(const Path& rawFile);

/// Empty if there is no such file, or if it is another program's.
Result<std::optional<Sidecar>> loadSidecar(const Path& rawFile);
/// The same for a sidecar that is open.
Result<std::optional<Sidecar>> readSidecar(const File& sidecar);
/// The same for a sidecar's text. One that was cut off within its list of frames gives the frames before the cut.
Result<std::optional<Sidecar>> parseSidecar(const std::string& text);

/// A sidecar's text is its head, an entry for each frame, and the tail. A recorder appends entries over the tail.
std::string sidecarHead(const Sidecar& sidecar);
std::string sidecarEntry(const FrameRecord& frame, bool isFirst);
inline constexpr std::string_view sidecarTail = "\n  ]\n}\n";

/// Fails if the name that this file's sidecar would take belongs to another program's file.
Status checkSidecarMayBeReplaced(const Path& rawFile);
Status saveSidecar(const Path& rawFile, const Sidecar& sidecar);

} // namespace framescope
