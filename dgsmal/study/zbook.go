package study

import "fmt"

// stage applies records to the history and leaves them for commit to write.
func (s *Study) stage(records ...record) error {
	if s.lock == nil {
		return fmt.Errorf("%s is not open for changes", s.dir)
	}
	for _, r := range records {
		if err := s.apply(r); err != nil {
			return err
		}
		s.unwritten, s.learner = append(s.unwritten, r), nil
	}
	return nil
}

// commit applies the records and writes them after any that were staged.
func (s *Study) commit(records ...record) error {
	return s.transact(func() error { return s.stage(records...) })
}

// transact writes what change stages. If either fails, the change is undone.
func (s *Study) transact(change func() error) error {
	before, staged := s.clone(), len(s.unwritten)
	torn, tornPath := s.journal.torn != nil, s.journal.tornPath()
	err := change()
	if err == nil && len(s.unwritten) > 0 {
		if err = s.checkPlace(); err == nil {
			err = s.journal.append(s.unwritten)
		}
	}
	if err != nil {
		s.history, s.unwritten, s.learner = before, s.unwritten[:staged], nil
		return err
	}
	if torn && s.journal.torn == nil {
		s.warnf("the journal's last line was cut short by a crash; it has been moved to %s", tornPath)
	}
	if s.unsaid {
		s.warnf("%s", s.news)
	}
	s.unwritten, s.unsaid = nil, false
	return nil
}
