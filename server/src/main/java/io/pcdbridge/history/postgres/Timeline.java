package io.pcdbridge.history.postgres;

import java.sql.SQLException;
import java.util.List;

/**
 * Knows how far the tables have been recorded under one name, and marks the gaps. All calls are
 * within the transaction of a delivery, which holds the lock on that name.
 */
interface Timeline {
  /**
   * Marks a gap unless the tables end where a file of the outbox begins.
   *
   * @param start the file's first record
   * @return the time at which they end; 0 if they hold nothing of this recording
   */
  long join(Rows start) throws SQLException;

  /** Gives the samples of a batch as they are to be stored. */
  List<Rows.SampleRow> admit(Rows batch) throws SQLException;

  /** The admitted samples have been stored. */
  void advance(Rows batch) throws SQLException;

  /** What follows the last batch is lost. */
  void markGap() throws SQLException;
}
