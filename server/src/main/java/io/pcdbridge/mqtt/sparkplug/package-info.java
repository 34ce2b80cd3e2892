/** A Sparkplug B 3.0 edge node, as one format of a broker's messages. */
@NullMarked
package io.pcdbridge.mqtt.sparkplug;

import org.jspecify.annotations.NullMarked;
