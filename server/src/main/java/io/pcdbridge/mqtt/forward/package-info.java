/**
 * Store and forward: what a broker has not confirmed waits on disk, and is sent again as
 * historical. {@link io.pcdbridge.mqtt.forward.DiskForwarder} shows how the parts work together.
 */
@NullMarked
package io.pcdbridge.mqtt.forward;

import org.jspecify.annotations.NullMarked;
