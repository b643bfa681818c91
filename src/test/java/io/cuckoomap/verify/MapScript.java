package io.cuckoomap.verify;

import java.util.List;

/** One run of a trial, which must be linearizable and leave a valid map. */
record MapScript(Trial trial, Trial.Run run, History history) implements Script<Call> {
  @Override
  public List<List<Call>> threads() {
    return trial.scenario.threads();
  }

  @Override
  public boolean mayWait(Call call) {
    return !call.op().isLookup();
  }

  @Override
  public Object perform(Call call) {
    return run.perform(call);
  }

  @Override
  public void record(Call call, Object answer, int start, int end) {
    history.add(call, answer, start, end);
    run.observe();
  }

  @Override
  public void check(int now) {
    history.check(run, now);
    run.validate();
  }

  @Override
  public String toString() {
    return trial.toString();
  }
}
