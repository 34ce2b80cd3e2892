/** Tags, commands and results as JSON. */
@NullMarked
package io.pcdbridge.mqtt.json;

import org.jspecify.annotations.NullMarked;
