# A supervisor's work in sh, so that a node needs nothing of ours. Before this
# text the command becomes the arguments, and the task's other fields become
# variables. Those set before the program starts begin with gsa_, since it would
# inherit any that shares a name with one of the user's. Paths are relative, to
# outlast a renaming.
cd "$gsa_state" || exit
# The task may have been discarded, or a job of the same name may have done it.
[ "$(cat job)" = "$gsa_name" ] || exit 0
case $(cat status 2>/dev/null) in exit\ * | timeout\ *) exit 0 ;; esac

gsa_disturbed=
trap 'gsa_disturbed=1' HUP INT TERM USR1 USR2
rm -rf status pipe "$gsa_dir" && cp -R files "$gsa_dir" || exit
# This keeps room for the report.
echo >status.new || exit

# The output passes through cat, since few programs notice that a write has failed.
gsa_out=$gsa_dir/stdout.log gsa_copier=
if mkfifo pipe 2>/dev/null; then
  cat <pipe >"$gsa_out" &
  gsa_out=pipe gsa_copier=$!
fi
[ -z "$gsa_limit" ] || set -- timeout -k "$gsa_grace" "$gsa_limit" "$@"
gsa_began=$(date +%s)
(cd "$gsa_dir" && exec "$@") </dev/null >"$gsa_out" 2>"$gsa_dir/stderr.log"
status=$? how=exit
took=$(($(date +%s) - gsa_began))

full=
head -c 16384 /dev/zero >"$gsa_dir/.probe" || full=1
rm -f "$gsa_dir/.probe"
# Whoever signals every process may have reached the program first.
sleep 0.3
if [ -n "$gsa_copier" ]; then
  # What the program has left running may hold the pipe open.
  (sleep 5 && kill "$gsa_copier") >/dev/null 2>&1 &
  watchdog=$!
  wait "$gsa_copier"
  case $? in
  0) ;;
  143) timeout 1 sh -c 'exec <pipe' || gsa_disturbed=1 ;; # with no writer left, cat itself was behind
  *) full=1 ;;
  esac
  kill "$watchdog" 2>/dev/null
  rm -f pipe
fi

# Preemption with a grace time signals only what srun has started, and a job that
# then exits with 0 counts as completed. The number of a new step tells whether
# there were any.
was_preempted() {
  [ -n "$SLURM_JOB_ID" ] && command -v srun >/dev/null || return
  for pause in 0 2 10; do
    sleep $pause
    when=$(SLURM_TIME_FORMAT=standard squeue --noheader --jobs="$SLURM_JOB_ID" --Format=PreemptTime 2>/dev/null) && break
  done
  case $when in [0-9][0-9][0-9][0-9]-*) ;; *) return 1 ;; esac
  [ "$(timeout 20 srun --overlap --nodes=1 --ntasks=1 printenv SLURM_STEP_ID)" != 0 ]
}

# Slurm notes a signal to a step, whoever sent it. It is the program's own doing if
# srun, or a failing task, had spoken first. The exit status is then that task's,
# since srun returns the signal that ended the others.
step_was_signalled() {
  log=$gsa_dir/stderr.log
  ! grep -q 'srun: forcing job termination' "$log" || return
  for step in $(sed -n "s/.*\*\*\* STEP \($SLURM_JOB_ID\.[^ ]*\) .*CANCELLED AT.*/\1/p" "$log" | uniq); do
    before=$(sed "/STEP $step .*CANCELLED AT/q" "$log" | tail -n 200)
    fault=$(printf '%s\n' "$before" | sed -n \
      -e 's/.*srun: error: .* tasks* .*: Exited with exit code \([1-9][0-9]*\).*/\1/p' \
      -e 's/.*MPI_Abort([^,]*, *\([1-9][0-9]*\)).*/\1/p' -e 's/.*[eE]rrorcode:* \([1-9][0-9]*\).*/\1/p' \
      -e 's/.*srun: error: .*: Illegal instruction.*/132/p' -e 's/.*srun: error: .*: Aborted.*/134/p' \
      -e 's/.*srun: error: .*: Bus error.*/135/p' -e 's/.*srun: error: .*: Floating.point exception.*/136/p' \
      -e 's/.*srun: error: .*: Segmentation fault.*/139/p' -e 's/.*STEP .* DUE TO TIME LIMIT.*/124/p' | head -n 1)
    if [ $status != 0 ] && [ -n "$fault" ]; then
      own=$fault
    elif ! printf '%s\n' "$before" | grep -q "srun: .*Terminating .*[= ]$step\$"; then
      return 0
    fi
  done
  return 1
}

own=
if [ -n "$gsa_limit" ] && [ "$took" -ge "${gsa_limit%.*}" ] && { [ $status = 124 ] || [ $status = 137 ]; }; then
  how=timeout
elif [ -n "$full" ]; then
  how=full
elif was_preempted; then
  how=preempted
elif step_was_signalled || [ -n "$gsa_disturbed" ]; then
  how=disturbed
elif [ -n "$own" ]; then
  status=$own
elif [ $status = 137 ] || [ $status = 143 ]; then
  how=signal status=$((status - 128))
fi

# The sizes tell whether the files have yet shown in full on another host.
size() { if [ -f "$1" ]; then wc -c <"$1"; else echo 0; fi; }
echo "$how $status $(size "$gsa_dir/stdout.log") $(size "$gsa_dir/$gsa_result")" 1<>status.new && mv status.new status || exit
[ "$how $status" = "exit 0" ]
