/** The routes for those who look after the server: log, audit, clients, reload, telegrams. */
@NullMarked
package io.pcdbridge.web.admin;

import org.jspecify.annotations.NullMarked;
