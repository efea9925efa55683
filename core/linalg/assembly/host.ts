/** Lets the caller stop the work, by throwing. */
@external('host', 'check')
export declare function check(): void;
