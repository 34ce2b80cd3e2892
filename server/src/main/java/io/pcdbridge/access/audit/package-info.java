/** Reads the audit log back. */
@NullMarked
package io.pcdbridge.access.audit;

import org.jspecify.annotations.NullMarked;
