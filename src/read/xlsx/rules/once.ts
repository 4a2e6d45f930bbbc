/** Works a result out at the first call, and gives it again at each later one. */
export function once<Given extends unknown[], Result>(make: (...given: Given) => Result): (...given: Given) => Result {
  let known: [Result] | undefined;
  return (...given) => {
    known ??= [make(...given)];
    return known[0];
  };
}
