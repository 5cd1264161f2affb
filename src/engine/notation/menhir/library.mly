(* The languages of the rules that every Menhir grammar may use without defining them. *)

option(item): {} | item {}
boption(item): {} | item {}
loption(item): {} | item {}
%inline ioption(item): {} | item {}

list(item): {} | item list(item) {}
nonempty_list(item): item {} | item nonempty_list(item) {}
%inline separated_list(mark, item): loption(separated_nonempty_list(mark, item)) {}
separated_nonempty_list(mark, item): item {} | item mark separated_nonempty_list(mark, item) {}

%inline pair(left, right): left right {}
%inline append(left, right): left right {}
%inline preceded(mark, item): mark item {}
%inline terminated(item, mark): item mark {}
%inline separated_pair(left, mark, right): left mark right {}
%inline delimited(opener, item, closer): opener item closer {}

(* These differ only in the values that they compute, and in when. *)
midrule(item): item {}
embedded(item): item {}
%inline endrule(item): item {}
%inline anonymous(item): item {}
%inline rev(item): item {}
%inline flatten(item): item {}
