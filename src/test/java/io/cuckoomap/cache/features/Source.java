package io.cuckoomap.cache.features;

import io.cuckoomap.cache.CacheLoader;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;

/** A loader that notes its calls, and answers "v1", "v2" and so on unless told otherwise. */
class Source implements CacheLoader<Integer, String> {
  /** As in "load 1" and "reload 1 v1". */
  final List<String> calls = new CopyOnWriteArrayList<>();

  volatile Callable<String> answer = () -> "v" + calls.size();

  @Override
  public String load(Integer key) throws Exception {
    calls.add("load " + key);
    return answer.call();
  }

  @Override
  public String reload(Integer key, String oldValue) throws Exception {
    calls.add("reload " + key + " " + oldValue);
    return answer.call();
  }

  void failWith(Throwable failure) {
    answer =
        () -> {
          if (failure instanceof Error error) {
            throw error;
          }
          throw (Exception) failure;
        };
  }
}
