#pragma once

#include <QJsonValue>
#include <QStringList>

namespace framescope::test {

/// Within what the first release wrote.
QString releasedPath(const QString& name);

/// Where today's JSON departs from the release's. It may gain keys and list entries, and reword its sentences.
QStringList departuresFrom(const QJsonValue& released, const QJsonValue& today, const QString& key = {});

} // namespace framescope::test
