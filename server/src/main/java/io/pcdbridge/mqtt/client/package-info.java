/** An MQTT 3.1.1 and 5 client on Netty's codec. */
@NullMarked
package io.pcdbridge.mqtt.client;

import org.jspecify.annotations.NullMarked;
