/** The nonce of the element that loaded this script, which can be learnt only while the script first runs. */
export const scriptNonce = globalThis.document?.currentScript?.nonce ?? '';
