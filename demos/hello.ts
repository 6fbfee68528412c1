// The first example of TAU's article: one label.
import { label, serve } from '../lib';
import { flags, run } from './support/command-line';

run(serve(flags(), (connection) => connection.show(label('Hello, habrahabr!'))));
