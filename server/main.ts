import { connect } from './connection';
import { serve } from './server';

serve(connect());
