#include "tests/device/drivers.hpp"

#include "tests/support/suite.hpp"

#include <QBuffer>
#include <QDeadlineTimer>
#include <QDir>
#include <QImage>
#include <QThread>

#include <filesystem>

namespace framescope::test {
namespace {

constexpr std::chrono::seconds kernelPatience{60};
constexpr unsigned long kernelPollMilliseconds = 50;
/// One captures, and the other has metadata.
constexpr qsizetype nodesOfAUsbCamera = 2;

/// Runs no event loop, so a window learns of a change only when the test lets it.
bool comesTrue(const std::function<bool()>& condition) {
    const QDeadlineTimer deadline(kernelPatience);
    while (!condition()) {
        if (deadline.hasExpired()) {
            return false;
        }
        QThread::msleep(kernelPollMilliseconds);
    }
    return true;
}

QByteArray outputOf(const QString& program, const QStringList& arguments) {
    const Outcome outcome = run(program, arguments);
    if (outcome.status != 0) {
        const QString command = program + ' ' + arguments.join(' ');
        throw TestFailure(QString("%1 failed: %2%3").arg(command, outcome.output, outcome.errors).toStdString());
    }
    return outcome.output;
}

bool isLoaded(QString driver) {
    return QFile::exists("/sys/module/" + driver.replace('-', '_'));
}

/// In the order of their numbers.
QStringList videoNodes() {
    QStringList names = QDir("/dev").entryList({"video*"}, QDir::System, QDir::Name);
    std::ranges::stable_sort(names, {}, &QString::size);
    for (QString& name : names) {
        name.prepend("/dev/");
    }
    return names;
}

QString sysfsFolderOf(const QString& node) {
    return QFileInfo("/sys/class/video4linux/" + QFileInfo(node).fileName()).canonicalFilePath();
}

QByteArray wordFor(UsbCamera::Fault fault) {
    switch (fault) {
    case UsbCamera::Fault::ShortFrames: return "short";
    case UsbCamera::Fault::BadContrast: return "bad-contrast";
    case UsbCamera::Fault::NotReady: return "not-ready";
    case UsbCamera::Fault::Isochronous: return "iso";
    case UsbCamera::Fault::StallOnStart: return "stall-alt";
    }
    return {};
}

QByteArray redJpeg() {
    QImage image(160, 120, QImage::Format_RGB32);
    image.fill(Qt::red);
    QBuffer jpeg;
    if (!image.save(&jpeg, "JPEG")) {
        throw TestFailure("Qt cannot write JPEG");
    }
    return jpeg.data();
}

} // namespace

QStringList loadDriver(const QString& name, const QStringList& parameters) {
    unloadDriver(name);
    const QStringList others = videoNodes();
    // These drivers make their nodes before modprobe returns.
    outputOf("modprobe", QStringList{name} + parameters);
    QStringList nodes = videoNodes();
    nodes.removeIf([&](const QString& node) { return others.contains(node); });
    return nodes;
}

void unloadDriver(const QString& name) {
    // rmmod leaves the modules that the driver needs, so loading it again is quick.
    if (!comesTrue([&] { return !isLoaded(name) || run("rmmod", {name}).status == 0; })) {
        throw TestFailure(name.toStdString() + " is still in use");
    }
}

QByteArray mediaCtl(const QString& device, const QStringList& arguments) {
    return outputOf("media-ctl", QStringList{"-d", device} + arguments);
}

UsbCamera::UsbCamera() : UsbCamera(Options{}) {}

UsbCamera::UsbCamera(Options options) : m_options(std::move(options)) {
    setFaults(m_options.faults);
    setJpeg(redJpeg());
    m_process.setProcessChannelMode(QProcess::ForwardedChannels);
    plugIn();
}

UsbCamera::~UsbCamera() {
    stop();
}

QString UsbCamera::path() const {
    for (const QString& node : nodes()) {
        const bool captures = readFile(sysfsFolderOf(node) + "/index").trimmed() == "0";
        if (captures) {
            return node;
        }
    }
    return {};
}

void UsbCamera::setFaults(const QList<Fault>& faults) const {
    QByteArrayList words;
    std::ranges::transform(faults, std::back_inserter(words), wordFor);
    replaceFile("faults", words.join(' '));
}

void UsbCamera::setJpeg(const QByteArray& jpeg) const {
    replaceFile("frame.jpg", jpeg);
}

void UsbCamera::plugIn() {
    if (!nodes().isEmpty()) {
        throw TestFailure("the USB port is in use");
    }
    outputOf("modprobe", {"-a", "uvcvideo", "vhci-hcd"});
    m_process.start(projectPath("tests/device/usb-camera"),
                    {"--name", m_options.name, "--port", QString::number(m_options.port), "--faults",
                     m_scratch.path("faults"), "--jpeg", m_scratch.path("frame.jpg")});
    if (!m_process.waitForStarted() || !comesTrue([&] { return nodes().size() == nodesOfAUsbCamera; })) {
        throw TestFailure("the USB camera did not appear");
    }
}

void UsbCamera::unplug() {
    if (!stop()) {
        throw TestFailure("the USB camera did not go");
    }
}

QByteArray UsbCamera::frameOf(qsizetype length) {
    QByteArray frame;
    for (qsizetype index = 0; index < length; ++index) {
        frame.append(static_cast<char>(index % 256));
    }
    return frame;
}

QStringList UsbCamera::nodes() const {
    // The kernel counts ports from 1. With no other USB controller in the guest, the bus is the first.
    const QString device = QString("/vhci_hcd.0/usb1/1-%1/").arg(m_options.port + 1);
    QStringList ours = videoNodes();
    ours.removeIf([&](const QString& node) { return !sysfsFolderOf(node).contains(device); });
    return ours;
}

void UsbCamera::replaceFile(const QString& name, const QByteArray& content) const {
    // The camera may read at any moment, and must not find half a file.
    const QString draft = m_scratch.write("draft", content);
    std::filesystem::rename(draft.toStdString(), m_scratch.path(name).toStdString());
}

bool UsbCamera::stop() {
    if (m_process.state() == QProcess::NotRunning) {
        return true;
    }
    m_process.kill();
    m_process.waitForFinished();
    return comesTrue([&] { return nodes().isEmpty(); });
}

} // namespace framescope::test
