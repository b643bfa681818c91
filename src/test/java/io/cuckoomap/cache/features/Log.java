package io.cuckoomap.cache.features;

import com.google.common.base.Throwables;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Keeps what the cache logs during a test, and keeps it off the console. */
final class Log extends Handler implements BeforeEachCallback, AfterEachCallback {
  private final Logger logger = Logger.getLogger("io.cuckoomap.cache");
  private final List<Throwable> thrown = new CopyOnWriteArrayList<>();

  @Override
  public void beforeEach(ExtensionContext context) {
    logger.addHandler(this);
    logger.setUseParentHandlers(false);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    logger.removeHandler(this);
    logger.setUseParentHandlers(true);
  }

  /** Tells whether this was logged, perhaps as a cause. */
  boolean has(Throwable failure) {
    return thrown.contains(failure);
  }

  boolean has(Class<? extends Throwable> type) {
    return thrown.stream().anyMatch(type::isInstance);
  }

  @Override
  public void publish(LogRecord record) {
    if (record.getThrown() != null) {
      thrown.addAll(Throwables.getCausalChain(record.getThrown()));
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
