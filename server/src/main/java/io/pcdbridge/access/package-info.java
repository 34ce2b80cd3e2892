/**
 * Users, roles, passwords, the audit log, and the one way to write a tag. Nothing here knows Milo
 * or HTTP.
 */
@NullMarked
package io.pcdbridge.access;

import org.jspecify.annotations.NullMarked;
