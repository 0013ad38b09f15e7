// The share link and its copy button. The link is far too long to show, and a part of it would mislead.

async function copy(field) {
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    // Browsers offer that only over HTTPS and on the server's own machine, which a classroom's is not.
    field.hidden = false;
    field.select();
    return document.execCommand("copy");
  }
}

export default function ({ data, parentElement }) {
  const [button, field] = ["button", "input"].map((tag) => parentElement.querySelector(tag));
  if (field.value !== data.link) button.textContent = "Copy a share link";
  field.value = data.link;
  button.onclick = async () => {
    const copied = await copy(field);
    field.hidden = copied;
    button.textContent = copied ? "Link copied" : "Copy the selected link below";
  };
}
