/* Specimens of released formats. They must always open, so never regenerate them. */

/** Drafts in the browser's storage, version 1. */
export const storedDrafts = {
  'superbasic-playground/1/model/text':
    'let t = [1, 2]\nparam p = 3  # slider 0..5\nvar x\nminimize (x - p)^2 + sum(t)',
  'superbasic-playground/1/model/options': 'Begin\nMajor iterations limit 77\nEnd\n',
};

/** A share link, version 1, whose optimum is the mean of 1.5 and 2.5. */
export const storedLink =
  '#share/1/H4sIAAAAAAAAAxXJQQrCMBAF0KsMf9VCLDbQTboTPIVRCM0gg52J2BhE8e7i274PtoWNEaAl8wqHyq-KgJYepNFUTFTeTNtTOyEx2g_DGKhT2lE7ybm_-B4O5V6l2IaAA1_Foh0twyGnmhBwm1u0cR7dFM3P3k3_4kU0rQhYimrC9wfcO0UwiwAAAA';
