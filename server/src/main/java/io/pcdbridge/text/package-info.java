/** Turns values and untrusted text into text for people and logs. */
@NullMarked
package io.pcdbridge.text;

import org.jspecify.annotations.NullMarked;
