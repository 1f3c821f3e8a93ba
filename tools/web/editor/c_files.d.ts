// esbuild gives the text of a file that is imported with {type: "text"}.

declare module "*.c" {
  const text: string;
  export default text;
}
